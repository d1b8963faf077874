/**
 * Sees what really happened, which no manager or agent does: every process that started, and every commit.
 * Each invariant is checked in the step that could break it.
 */
import type { Attempt, Dispatch, Run, UnitRun } from '../../../packages/scheduler/src/index.ts';
import type { Commit } from '../../../packages/store/src/index.ts';
import { type Estate, type Job, WORST_NORMAL_CODE } from '../estate.ts';
import type { Machine } from '../world/machine.ts';
import { world } from '../world/world.ts';

export interface Launch {
  readonly attemptId: string;
  readonly machine: Machine;
  code?: number;
  wasSignalled?: boolean;
}

export interface RunHistory {
  readonly service: string;
  run: Run;
  isDeleted: boolean;
  readonly units: Map<string, UnitRun>;
  readonly launches: Map<string, Launch[]>;
  /** The root's statuses, each with the time of its commit. */
  readonly statuses: { readonly status: string; readonly since: number }[];
  reruns: number;
  wasStopped: boolean;
  /** The statuses that an operator gave, and has not touched since. */
  readonly decisions: Map<string, string>;
  wasOverruled: boolean;
}

export function holds(condition: unknown, invariant: string, details: string): void {
  if (!condition) world.violate(invariant, details);
}

export class Witness {
  readonly runs = new Map<string, RunHistory>();
  readonly openDispatches = new Map<string, Dispatch & { readonly service: string }>();
  /** How many commits carried each operator's request. */
  readonly requests = new Map<string, number>();
  readonly commits: [service: string, Commit][] = [];
  /** Told of each commit, start and end, since that is when a fault does most harm. */
  onMoment = (): void => undefined;
  private readonly launches = new Map<string, Launch>();
  private readonly killOrders = new Set<string>();
  private readonly mayBeLost = new Set<string>();
  private readonly results = new Map<string, string>();

  constructor(private readonly estate: Estate) {}

  launched(attemptId: string, machine: Machine): Launch {
    world.note('job started', `${attemptId} on ${machine.name}`);
    const launch = { attemptId, machine };
    holds(!this.launches.has(attemptId), 'no attempt starts twice', attemptId);
    this.launches.set(attemptId, launch);
    // Its supervisor was killed just after forking it, and `unknown` is the truth.
    if (this.results.get(attemptId)?.startsWith('unknown')) return launch;
    const dispatch = this.openDispatches.get(attemptId);
    const isPlacedHere = dispatch?.placement && isHostOf(dispatch, machine);
    holds(isPlacedHere, 'a job starts only while its committed placement stands', attemptId);
    if (isPlacedHere)
      this.checkTurn(this.runs.get(`${dispatch.service} ${dispatch.execId}`), dispatch.path, launch);
    this.onMoment();
    return launch;
  }

  exited(launch: Launch, code: number): void {
    world.note('job ended', `${launch.attemptId} with ${code}`);
    launch.code = code;
    this.onMoment();
  }

  signalled(launch: Launch): void {
    launch.wasSignalled = true;
    holds(
      this.killOrders.has(launch.attemptId),
      'a job is killed only on a committed order',
      launch.attemptId,
    );
  }

  /** From here on, `unknown` is an honest status for what the machine may hold. */
  truthEndangered(machine: Machine): void {
    for (const [attemptId, dispatch] of this.openDispatches)
      if (isHostOf(dispatch, machine)) this.mayBeLost.add(attemptId);
  }

  committed(service: string, commit: Commit): void {
    this.commits.push([service, commit]);
    for (const [execId, row] of commit.runs) this.runWritten(service, execId, row?.body as Run | undefined);
    for (const [attemptId, dispatch] of commit.dispatches as ReadonlyMap<string, Dispatch>) {
      if (dispatch) this.openDispatches.set(attemptId, { ...dispatch, service });
      else this.openDispatches.delete(attemptId);
      if (dispatch?.kill) this.killOrders.add(attemptId);
    }
    for (const record of commit.audit) this.operatorActed(service, record);
    for (const { execId, path, body } of commit.unitRuns)
      this.unitWritten(this.runs.get(`${service} ${execId}`), path, body as UnitRun);
    this.onMoment();
  }

  private runWritten(service: string, execId: string, run: Run | undefined): void {
    const key = `${service} ${execId}`;
    const history = this.runs.get(key) ?? (run && newHistory(service, run));
    if (!history) return;
    this.runs.set(key, history);
    holds(!history.isDeleted, 'an execution ID is never used again', key);
    if (!run) return void (history.isDeleted = true);
    history.run = run;
    if (history.statuses.at(-1)?.status === run.root.status) return;
    history.statuses.push({ status: run.root.status, since: world.now });
    world.note(`run ${run.root.status}`, `${execId} ${run.path}`);
  }

  private operatorActed(
    service: string,
    { user, operation, target, details }: Commit['audit'][number],
  ): void {
    const commits = (this.requests.get(user) ?? 0) + 1;
    this.requests.set(user, commits);
    holds(commits === 1, 'a request is carried out at most once', `${user} ${operation}`);
    world.note(`carried out ${operation}`, `${user} ${target ?? ''}`);
    const { execId, to } = details as { execId?: string; to?: string };
    const history = this.runs.get(`${service} ${execId}`);
    if (!history) return;
    if (operation === 'runs/kill' || operation === 'runs/interrupt') history.wasStopped = true;
    if (operation === 'runs/rerun') {
      history.reruns++;
      history.decisions.clear();
    }
    if (operation === 'runs/change-status') {
      history.wasOverruled = true;
      history.decisions.set(target, to);
    }
  }

  private unitWritten(history: RunHistory | undefined, path: string, unit: UnitRun): void {
    if (!history) return;
    history.units.set(path, unit);
    const place = `${history.run.execId} ${path} is ${unit.status}`;
    for (const attempt of unit.attempts ?? []) if (attempt.status) this.checkResult(attempt);
    const decided = history.decisions.get(path);
    if (decided)
      return holds(unit.status === decided, "an operator's decision stands", `${place}, not ${decided}`);
    const last = unit.attempts?.at(-1);
    if (history.wasOverruled || !last) return;
    const launch = this.launches.get(last.id);
    if (unit.status === 'normal') holds(endedWell(launch), 'a normal job really ended well', place);
    if (unit.status === 'fail') holds(!launch, 'a job that failed to start never ran', place);
  }

  private checkResult({ id, status, code }: Attempt): void {
    const result = `${status} ${code}`;
    const before = this.results.get(id);
    if (before) return holds(before === result, 'a result never changes', `${id}: ${before}, then ${result}`);
    this.results.set(id, result);
    world.note(`attempt ${status}`, `${id} with ${code}`);
    const launch = this.launches.get(id);
    const truth = `${id} is ${result}, but ${launch ? `ran, and ended with ${launch.code}` : 'never ran'}`;
    if (status === 'unknown') holds(this.mayBeLost.has(id), 'a crash loses no exit code', truth);
    else if (status === 'fail') holds(!launch, 'a job that failed to start never ran', truth);
    else if (status === 'kill') holds(!launch || launch.wasSignalled, 'a killed job was killed', truth);
    else holds(launch?.code === code, 'the recorded exit code is the real one', truth);
  }

  private checkTurn(history: RunHistory | undefined, path: string, launch: Launch): void {
    if (!history) return;
    const { run, launches, reruns } = history;
    const job = this.jobAt(path);
    const earlier = launches.get(path) ?? [];
    launches.set(path, [...earlier, launch]);
    const retries = job.retries ? earlier.filter((each) => !endedWell(each)).length : 0;
    holds(earlier.length <= reruns + retries, 'a job runs once in a run', `${run.execId} ${path}`);
    if (reruns > 0 || history.wasOverruled) return;
    for (const name of job.after) {
      const predecessor = launches.get(`${run.path}/${name}`)?.at(-1);
      holds(
        endedWell(predecessor),
        'a job waits for its predecessors',
        `${run.execId} ${path} after ${name}`,
      );
    }
  }

  private jobAt(path: string): Job {
    const [, jobnet, name] = path.split('/');
    return this.estate.jobnets
      .find((each) => each.path === `/${jobnet}`)
      .jobs.find((job) => job.name === name);
  }
}

export function endedWell(launch: Launch | undefined): boolean {
  return launch?.code !== undefined && launch.code <= WORST_NORMAL_CODE;
}

function isHostOf({ placement }: Dispatch, machine: Machine): boolean {
  return (placement?.home ?? placement?.host) === machine.name;
}

function newHistory(service: string, run: Run): RunHistory {
  return {
    service,
    run,
    isDeleted: false,
    units: new Map(),
    launches: new Map(),
    statuses: [],
    reruns: 0,
    wasStopped: false,
    decisions: new Map(),
    wasOverruled: false,
  };
}
