import { instant, type LogSource, type LogTrap } from '@yakan/core-model';
import type { EventFacts, Watch, WatchTask } from '@yakan/protocol/agent/watches.ts';
import { OWNER, Site } from '../agent.fixture.ts';
import { OWN_FILES } from '../files/files.ts';
import { currentAccount } from '../launch/account.ts';
import type { Environment } from '../launch/job-environment.ts';
import type { LaunchSettings } from '../launch/plan-launch.ts';
import { FileSurvey } from './files/file-survey.ts';
import { openWatcher } from './open-watcher.ts';
import type { Watcher } from './watcher.ts';

type Of<Kind> = Extract<Watch, { kind: Kind }>;

export function watchTask(watch: Watch, rest: Partial<WatchTask> = {}): WatchTask {
  return {
    kind: 'watch',
    watch,
    repeats: true,
    since: instant(Date.now() + 1),
    user: OWNER,
    macros: {},
    ...rest,
  };
}

export function fileWatch(file: string | undefined, keys: Partial<Of<'file-monitoring-job'>> = {}): Watch {
  return {
    kind: 'file-monitoring-job',
    file,
    changes: ['created'],
    intervalSeconds: 1,
    acceptsExisting: false,
    ...keys,
  };
}

export const filter = (...patterns: string[]) =>
  patterns.map((pattern) => ({ pattern: pattern.replace(/^!/, ''), negated: pattern.startsWith('!') }));

export function logWatch(files: string[], keys: Partial<Of<'log-monitoring-job'>> = {}): Watch {
  return {
    kind: 'log-monitoring-job',
    files,
    traps: [filter('.')],
    exclusions: [],
    fileFormat: 'sequential',
    record: { kind: 'delimited', delimiter: '\n' },
    intervalSeconds: 1,
    maxEventBytes: 512,
    readsFromTop: false,
    failsWithoutFile: false,
    ...keys,
  };
}

export function logTrap(name: string, file: string, source: Partial<LogSource> = {}, pattern = '.'): LogTrap {
  return {
    name,
    actionFile: '/jevlog.conf',
    program: 'sales',
    source: {
      files: [file],
      layout: { fileFormat: 'sequential', record: { kind: 'delimited', delimiter: '\n' } },
      intervalSeconds: 3600,
      maxEventBytes: 511,
      readsFromTop: false,
      failsWithoutFile: true,
      ...source,
    },
    rules: {
      exclusions: [],
      actions: [{ filter: filter(pattern), id: 0x111, level: 'error', exits: false }],
      omittedAttributes: ['JP1_TRAP_ID'],
      dialect: 'basic',
    },
  };
}

export function fired(site: Site, attemptId: string) {
  return site.manager.reports.flatMap((report) =>
    report.kind === 'fired' && report.attemptId === attemptId ? [report] : [],
  );
}

/** Drives a watcher look by look, with no timer. Its state goes through JSON, as it does through the spool. */
export class Looker {
  /** As of the last look. */
  blind: string[] = [];
  readonly losses: string[] = [];
  state: string | undefined;
  private readonly survey = new FileSurvey();
  private watcher: Watcher;

  constructor(
    private readonly site: Site,
    private readonly task: WatchTask,
    private readonly variables = {},
    private readonly mail = {},
    private readonly environment = {},
  ) {
    this.watcher = this.open();
  }

  async look() {
    const events: EventFacts[] = [];
    for (let hasMore = true; hasMore;) {
      const look = await this.watcher.look(this.state === undefined ? undefined : JSON.parse(this.state));
      this.state = JSON.stringify(look.state);
      events.push(...look.events);
      this.blind = (look.blind ?? []).map(({ en }) => en);
      this.losses.push(...(look.losses ?? []).map(({ en }) => en));
      hasMore = look.hasMore === true;
    }
    return events;
  }

  /** A look whose result never reached the disk. */
  async crashInLook() {
    await this.watcher.look(this.state === undefined ? undefined : JSON.parse(this.state));
    await this.restart();
  }

  async restart() {
    await this.close();
    this.watcher = this.open();
  }

  async close() {
    await this.watcher.close?.();
  }

  private open() {
    const log = (_facts: object, message: string) => this.site.log.push(message);
    return openWatcher({
      task: this.task,
      settings: {
        variables: this.variables,
        mail: this.mail,
        isLocal: true,
        environment: new Map(Object.entries(this.environment)) as Environment,
      } as LaunchSettings,
      account: currentAccount({}),
      files: OWN_FILES,
      survey: this.survey,
      folder: `${this.site.root}/extras`,
      logger: { info: log, warn: log, error: log },
      signal: new AbortController().signal,
    });
  }
}
