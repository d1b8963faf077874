import {
  AGENT_EVENTS_ROUTE,
  errorText,
  type Logger,
  type LogTrap,
  type Message,
  SEVERITIES,
  type TrappedEvent,
  type TrappedEventsRequest,
} from '@yakan/core-model';
import { compileTrapRules } from '@yakan/events';
import { OWN_FILES } from '../../files/files.ts';
import type { ManagerLink } from '../../link/manager-link.ts';
import { now } from '../../time.ts';
import { LogFollower } from '../logs/log-follower.ts';
import type { StateFolder } from '../state-folder.ts';
import type { Ticker } from '../ticker.ts';
import { type Progress, type TroubleReports, WatchLoop } from '../watch-loop.ts';
import type { WatchTroubles } from '../watch-troubles.ts';

const EVENTS_A_REQUEST = 1000;
const PRODUCT = '/HITACHI/JP1/UX_LOGTRAP';

export interface SavedTrap {
  /** Unique for all time, unlike the ID. */
  readonly key: string;
  readonly id: number;
  readonly trap: LogTrap;
  /** `stopped`: it reads no more, and is kept only until the manager has its last events. */
  readonly standing: 'by-command' | 'by-startup-file' | 'stopped';
  readonly progress?: Progress<TrappedEvent>;
}

export interface TrapParts {
  readonly saved: StateFolder<SavedTrap>;
  readonly ticker: Ticker;
  readonly link: ManagerLink;
  readonly troubles: WatchTroubles;
  readonly user: string;
  readonly logger: Logger;
}

/** One log file trap at work, with the rules that it was made with. */
export class RunningTrap {
  private readonly halt = new AbortController();
  private readonly follower: LogFollower<TrappedEvent>;
  private readonly loop: WatchLoop<TrappedEvent>;
  private readonly reports: TroubleReports;
  private running: Promise<void> | undefined;

  constructor(
    readonly record: SavedTrap,
    private readonly parts: TrapParts,
  ) {
    const { key, id, trap } = record;
    const { saved, ticker, troubles, logger } = parts;
    const actionsFor = compileTrapRules(trap.rules);
    this.follower = new LogFollower({
      source: trap.source,
      files: OWN_FILES,
      folder: saved.extrasOf(key),
      eventsOf: (line, file) =>
        actionsFor(line.text).map(({ id, level }) => ({
          id,
          issuedAt: now(),
          message: line.start(trap.source.maxEventBytes),
          attributes: { SEVERITY: SEVERITIES[level], ...attributesOf(record, file) },
          destination: trap.destination,
        })),
    });
    this.reports = troubles.of({ kind: 'trap', id: key, name: trap.name ?? String(id) }, this.halt.signal);
    this.loop = new WatchLoop(
      {
        watcher: this.follower,
        ticker,
        logger,
        reports: this.reports,
        retryForMs: Infinity,
        save: (progress) => saved.write(key, { ...record, progress }),
        send: (events, first) =>
          new Promise((resolve) => void this.send(events, first).then((isSent) => isSent && resolve())),
      },
      record.progress,
    );
  }

  get trouble(): Message | undefined {
    return this.loop.trouble;
  }

  get unsent(): number {
    return this.loop.progress.pending.length;
  }

  /** Notes where the logs end now. Throws if one cannot be read. */
  async begin(): Promise<void> {
    await this.loop.look();
  }

  /** `onDone` is for a stopped trap, when the manager has its last event. */
  run(onDone: () => void): void {
    this.running =
      this.record.standing === 'stopped' ? this.sendLast(onDone) : this.loop.run(this.halt.signal, true);
  }

  /** Gives all that a successor needs to go on from here. */
  async stop({ readsRest }: { readonly readsRest: boolean } = { readsRest: false }): Promise<SavedTrap> {
    this.halt.abort();
    await this.running;
    try {
      while (readsRest && (await this.loop.look()));
    } catch (error) {
      this.parts.logger.warn({ cause: errorText(error) }, 'A log file trap could not read to the end');
    }
    this.reports.blind(undefined);
    await this.follower.close();
    return { ...this.record, progress: this.loop.progress };
  }

  private async sendLast(onDone: () => void): Promise<void> {
    const { sent, pending } = this.loop.progress;
    if ((await this.send(pending, sent + 1)) && (await this.loop.tellLosses())) onDone();
  }

  /** Tells whether the manager has them all. Only a stop ends the trying. */
  private async send(events: readonly TrappedEvent[], first: number): Promise<boolean> {
    const { link, user } = this.parts;
    const { signal } = this.halt;
    const source = {
      user,
      userId: process.geteuid?.(),
      groupId: process.getegid?.(),
      processId: this.record.id,
    };
    for (let at = 0; at < events.length; at += EVENTS_A_REQUEST) {
      const request: TrappedEventsRequest = {
        trap: this.record.key,
        first: first + at,
        source,
        events: events.slice(at, at + EVENTS_A_REQUEST),
      };
      if ((await link.persist(() => link.post(AGENT_EVENTS_ROUTE, request, signal), signal)) === undefined)
        return false;
    }
    return true;
  }
}

function attributesOf({ id, trap }: SavedTrap, file: string): Record<string, string> {
  const attributes = {
    PRODUCT_NAME: trap.program === undefined ? PRODUCT : `${PRODUCT}/${trap.program}`,
    OBJECT_TYPE: 'LOGFILE',
    OBJECT_NAME: file,
    ROOT_OBJECT_TYPE: 'LOGFILE',
    ROOT_OBJECT_NAME: file,
    PLATFORM: 'UNIX',
    PPNAME: PRODUCT,
    JP1_TRAP_ID: String(id),
    ...(trap.name !== undefined && { JP1_TRAP_NAME: trap.name }),
  };
  return Object.fromEntries(
    Object.entries(attributes).filter(([name]) => !trap.rules.omittedAttributes.includes(name)),
  );
}
