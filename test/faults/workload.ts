import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { LOCAL_AGENT, MINUTE_MS, YakanError } from '../../packages/core-model/src/index.ts';
import type { ShownGeneration } from '../../packages/server/src/runs/listing/records.ts';
import { type Client, createClient } from '../../packages/service/src/client/client.ts';
import { runCommand, type Variables } from '../support/commands.ts';
import { createTestFolder } from '../support/folders.ts';
import { waitFor } from '../support/wait-for.ts';
import { type Entry, type History, type Loss, parseMarks, PLANNED, type RecordedRun } from './history.ts';
import { Jobnets } from './jobnets.ts';

const USERS = 4;
const RETRY_MS = 100;
/** Below the 999 generations that a jobnet keeps, and the 144 rules that it may have. */
const ENTRIES_A_JOBNET = 500;
const MINUTES_A_JOBNET = 120;
/** The others make the same request without the cost of a process, which in an outage would slow the recovery. */
const COMMAND_EVERY = 10;
/** A request that hangs for so long, with every fault healed, ends the trial. */
const ANSWER_TIMEOUT_MS = 2 * MINUTE_MS;
/** After this a run counts as stuck, which is for the checker to report. */
const REST_TIMEOUT_MS = 2 * MINUTE_MS;

/** Users who keep entering jobnets whatever happens to the service, beside a schedule that is due every minute. */
export class Workload {
  private readonly client: Client;
  private readonly jobnets: Jobnets;
  private readonly entries: Entry[] = [];
  private readonly defined = new Map<string, Promise<unknown>>();
  private readonly due: number[] = [];
  private readonly stopping = new AbortController();
  private readonly background: Promise<unknown>[] = [];

  /** `env` leads commands to the service. */
  constructor(
    private readonly env: Variables,
    agents: readonly string[] = [LOCAL_AGENT],
  ) {
    this.client = createClient(env);
    this.jobnets = new Jobnets(createTestFolder(), agents);
  }

  /** The present minute has begun, so its run is due at once. */
  async start(): Promise<void> {
    await this.plan(Math.floor(Date.now() / MINUTE_MS) * MINUTE_MS);
    this.aside(this.keepPlanning());
    for (let user = 0; user < USERS; user++) this.aside(this.keepEntering());
  }

  enterAside(): void {
    this.aside(this.enter());
  }

  /** One `ajsentry -n`. Gives the execution ID, if it is acknowledged. */
  private async enter(): Promise<string | undefined> {
    const entry: Entry = { id: String(this.entries.length) };
    const name = `entered${Math.floor(this.entries.length / ENTRIES_A_JOBNET)}`;
    const isAnswering = this.entries.at(-1)?.execId !== undefined;
    const byCommand = this.entries.push(entry) % COMMAND_EVERY === 0 && isAnswering;
    await this.define(name, this.jobnets.immediate(name));
    if (byCommand) {
      const args = ['-n', '--print-id', '-c', `AJS2ENTRY:${entry.id}`, `/${name}`];
      const { stdout, exitCode } = await runCommand('ajsentry', args, { env: this.env });
      if (exitCode === 0) entry.execId = stdout.trim();
    } else {
      const request = {
        unit: `/${name}`,
        timing: { kind: 'immediate' },
        macros: { AJS2ENTRY: entry.id },
      } as const;
      const answer = await this.client
        .call('registrations/enter', request, AbortSignal.timeout(ANSWER_TIMEOUT_MS))
        .catch(unlessOutage);
      entry.execId = answer?.done[0]?.execIds[0];
    }
    return entry.execId;
  }

  /** Resolves when a job has started that was entered after the call: every part is at work again. */
  async progress(): Promise<void> {
    const execId = await waitFor(() => this.enter());
    await waitFor(() => this.marksText().includes(`start ${execId} `));
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.all(this.background);
  }

  /** For a service that is whole again. Stops the users, and waits for what they began. */
  async history(losses: readonly Loss[] = []): Promise<History> {
    await this.stop();
    const stoppedAt = Date.now();
    const isAtRest = ({ units: [root] }: ShownGeneration) =>
      root.endedAt !== null ||
      (root.startedAt === null && Date.parse(root.scheduledAt ?? '') > stoppedAt) ||
      ['exec-deffer', 'no plan'].includes(root.status);
    await waitFor(async () => (await this.generations(false)).every(isAtRest), {
      timeoutMs: REST_TIMEOUT_MS,
    }).catch(() => undefined);

    // The schedule goes on, and its later runs are no part of the trial.
    const marks = parseMarks(this.marksText());
    const all = (await this.generations(true)).map(recordedRun);
    const isLater = ({ entry, scheduledAt }: RecordedRun) => entry === PLANNED && !(scheduledAt <= stoppedAt);
    const later = new Set(all.filter(isLater).map(({ execId }) => execId));
    return {
      entries: this.entries,
      due: this.due.filter((time) => time <= stoppedAt),
      marks: marks.filter(({ execId }) => !later.has(execId)),
      runs: all.filter((run) => !isLater(run)),
      losses,
    };
  }

  /** A failure is thrown by `stop`, so that the trial still cleans up. */
  private aside(work: Promise<unknown>): void {
    work.catch(() => undefined);
    this.background.push(work);
  }

  private marksText(): string {
    return readFileSync(this.jobnets.marksFile, 'utf8');
  }

  private async generations(contents: boolean): Promise<ShownGeneration[]> {
    const found: ShownGeneration[] = [];
    for (const name of this.defined.keys()) {
      const request = { unit: `/${name}`, generations: { kind: 'latest', count: 'all' }, contents } as const;
      const listing = await waitFor(() => this.client.call('runs/show', request).catch(unlessOutage));
      found.push(...listing.generations);
    }
    return found;
  }

  private async keepEntering(): Promise<void> {
    const { signal } = this.stopping;
    while (!signal.aborted) {
      const execId = await this.enter();
      if (execId === undefined) await sleep(RETRY_MS);
      else await this.persist(() => this.client.call('runs/wait', { execId }, signal));
    }
  }

  private async keepPlanning(): Promise<void> {
    const { signal } = this.stopping;
    for (;;) {
      const next = this.due.at(-1)! + MINUTE_MS;
      const lead = (MINUTES_A_JOBNET / 2) * MINUTE_MS;
      await sleep(next - lead - Date.now(), undefined, { signal }).catch(() => undefined);
      if (signal.aborted) return;
      await this.plan(next);
    }
  }

  private async plan(first: number): Promise<void> {
    const name = `planned${this.due.length / MINUTES_A_JOBNET}`;
    const times = Array.from({ length: MINUTES_A_JOBNET }, (_, minute) => first + minute * MINUTE_MS);
    await this.define(name, this.jobnets.planned(name, times));
    const request = { unit: `/${name}`, timing: { kind: 'planned' }, onlyIfUnregistered: true } as const;
    await this.persist(() => this.client.call('registrations/enter', request));
    this.due.push(...times);
  }

  private define(name: string, text: string): Promise<unknown> {
    const request = { parent: '/', files: [{ name, text }], onExisting: 'replace' as const };
    const done = this.defined.get(name) ?? this.persist(() => this.client.call('units/define', request));
    this.defined.set(name, done);
    return done;
  }

  /** Repeats a request that is harmless to repeat, until it is answered or the users stop. */
  private async persist(request: () => Promise<object>): Promise<void> {
    const { signal } = this.stopping;
    const failed = (error: unknown) => (signal.aborted ? undefined : unlessOutage(error));
    while (!(await request().catch(failed)) && !signal.aborted) await sleep(RETRY_MS);
  }
}

/** A manager that starts alone accepts the token of another home only once that home's manager is back. */
const OUTAGES = ['not-running', 'connection-lost', 'database-unavailable', 'not-authenticated'];

/** Any other error is not one that users should meet in an outage, and ends the trial. */
function unlessOutage(error: unknown): undefined {
  if (error instanceof YakanError && OUTAGES.includes(error.code)) return undefined;
  throw error;
}

function recordedRun({ execId, macros, units: [root, ...jobs] }: ShownGeneration): RecordedRun {
  const recordedJobs = jobs.map(({ path, status, code, attempts, reason }) => [
    path.split('/').at(-1),
    { status, code, attempts: attempts.length, reason: reason?.en },
  ]);
  return {
    execId: execId!,
    entry: macros['AJS2ENTRY'] ?? PLANNED,
    status: root.status,
    scheduledAt: Date.parse(root.scheduledAt ?? ''),
    startedAt: root.startedAt === null ? undefined : Date.parse(root.startedAt),
    jobs: Object.fromEntries(recordedJobs),
  };
}
