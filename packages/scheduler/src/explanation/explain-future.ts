import {
  type Day,
  formatDay,
  hasEnded,
  isJobnet,
  type Message,
  type Slices,
  statusClass,
  type UnitPath,
} from '@yakan/core-model';
import type { Candidate } from '../engine/flow/paired-run.ts';
import { orderControlOf } from '../engine/flow/root-gates.ts';
import { byScheduledStart } from '../engine/registration/register.ts';
import { playAhead } from '../rehearsal/play-ahead.ts';
import { ancestors } from '../state/flow-graph.ts';
import { type ExecId, isPending, rootRef, type Run } from '../state/run.ts';
import type { ServiceView } from '../state/service-view.ts';
import { inShort, type Cause } from '../summary/cause.ts';
import { hasRun, traceCauses } from '../summary/trace-causes.ts';
import { explainGeneration, unitInFlow } from './explain-generation.ts';
import { type DaySchedule, describeStart } from './explain-schedule.ts';
import type { Finding } from './explanation.ts';
import { finding } from './finding.ts';

const ASSUMING = {
  en: 'if jobs end normally and no operator steps in, ',
  ja: 'ジョブが正常終了し、操作が行われない場合、',
};
const ON_EVENTS = {
  en: 'its start condition is monitored from then on',
  ja: 'その時刻から起動条件を監視します',
};
const ELSEWHERE = {
  en: 'it also depends on a jobnet of another scheduler service',
  ja: '別のスケジューラーサービスのジョブネットにも依存します',
};

/**
 * The findings of the day's generations, with those that are still planned corrected by what the engine will do with
 * them, and then those of the runs that it will make.
 */
export function explainFuture(
  view: ServiceView,
  candidate: Candidate,
  day: Day,
  kept: readonly Finding[],
  schedule: DaySchedule,
): Slices<Finding[]> {
  const forecast = new Forecast(view, candidate, day, kept, schedule);
  const play = forecast.isOpen(view) ? playAhead(view, candidate.root, day, forecast) : [];
  return (function* () {
    yield* play;
    return forecast.findings();
  })();
}

/** Follows one unit through the runs of one day while they are played. */
class Forecast {
  private readonly seen: Map<ExecId | null, Finding>;
  private readonly settled: Set<ExecId | null>;
  private readonly real: ReadonlyMap<ExecId | null, Finding>;
  private readonly isReal: (execId: ExecId) => boolean;
  /** A run that does not exist yet has no ID, so it is called by its date. */
  private readonly names = new Map<ExecId, string>();
  private readonly release?: { readonly id: string; readonly at: number };
  private heldUp?: Finding;

  constructor(
    view: ServiceView,
    private readonly candidate: Candidate,
    private readonly day: Day,
    kept: readonly Finding[],
    private readonly schedule: DaySchedule,
  ) {
    const execIds = new Set(view.runs.values().map(({ execId }) => execId));
    this.isReal = (execId) => execIds.has(execId);
    this.real = new Map(kept.map((each) => [each.execId, each]));
    this.seen = new Map(this.real);
    this.settled = new Set(kept.flatMap(({ verdict, execId }) => (verdict === 'planned' ? [] : [execId])));
    this.release = view.releases.get(candidate.root)?.find(({ jobnet }) => jobnet);
  }

  findings(): Finding[] {
    return [...this.seen.values(), ...(this.heldUp ? [this.heldUp] : [])];
  }

  /** Whether the day may yet get a run, or has one whose fate is not known. */
  isOpen(view: ServiceView): boolean {
    const { root } = this.candidate;
    const runs = view.runsOf(root);
    const isReleasing = runs.length > 0 && view.releases.get(root)?.some(({ jobnet }) => jobnet);
    const leadsOn = (run: Run): boolean =>
      isPending(run) && run.root.scheduledAt !== undefined && run.executionDay <= this.day;
    return isReleasing || runs.some((run) => this.isFollowed(run) || leadsOn(run));
  }

  readonly look = (view: ServiceView): boolean => {
    const runs = view.runsOf(this.candidate.root).toSorted(byScheduledStart);
    for (const run of runs) if (this.isFollowed(run)) this.follow(view, run);
    // A plan makes one run at a time, so one that cannot start keeps all the later ones back.
    const plan = view.registrations.get(this.candidate.root)?.plan;
    const next = plan?.method === 'planned' ? runs.find(({ execId }) => execId === plan.nextRun) : undefined;
    const isStuck = next && next.executionDay < this.day && (next.root.scheduledAt ?? Infinity) <= view.now;
    this.heldUp = isStuck && this.schedule.kind === 'due' ? this.behind(view, next) : undefined;
    return this.isOpen(view);
  };

  readonly beforeDelete = (view: ServiceView, execId: ExecId): void => {
    const run = view.run(execId);
    this.name(view, execId);
    if (run.path !== this.candidate.root || run.executionDay !== this.day) return;
    if (isPending(run)) this.seen.delete(execId);
    else if (this.isFollowed(run)) this.follow(view, run);
  };

  private isFollowed({ execId, executionDay, condition, root }: Run): boolean {
    const isAsked = this.real.has(execId) || !this.isReal(execId);
    return (
      isAsked &&
      executionDay === this.day &&
      !condition &&
      root.scheduledAt !== undefined &&
      !this.settled.has(execId)
    );
  }

  private follow(view: ServiceView, run: Run): void {
    const { execId } = run;
    const ref = { execId, path: unitInFlow(view, run, this.candidate.path) };
    const present = explainGeneration(view, run, ref.path);
    const unit = view.graph(execId).has(ref.path) ? view.unit(ref) : undefined;
    const before = this.seen.get(execId);
    const isOver = !unit || hasEnded(unit.status) || run.monitor !== undefined;
    const isLeftOut = ({ verdict }: Finding): boolean => verdict === 'left-out' || verdict === 'cancelled';
    const hasStarted = unit && (hasRun(unit) || statusClass(unit.status) === 'running');

    let found: Finding;
    if (before && isLeftOut(before) && !isPending(run) && !hasStarted) found = before;
    else if (isLeftOut(present) && (isPending(run) || !unit)) found = this.leftOut(view, run, present);
    else if (hasStarted || run.monitor || present.verdict === 'planned')
      found = this.planned(view, run, ref.path);
    // The time-out only ends a wait, and what the run waited for says more.
    else if (before && run.wasDue && run.root.status === 'exec-deffer') found = before;
    else if (present.causes.some((cause) => leadsElsewhere(view, cause)))
      found = this.planned(view, run, ref.path, ELSEWHERE);
    else found = this.notExpected(view, present.causes, inShort(present.causes), execId);
    this.seen.set(execId, found);
    if (!isPending(run) && (isOver || hasStarted || isLeftOut(found))) this.settled.add(execId);
  }

  private planned(view: ServiceView, run: Run, path: UnitPath, ...more: Message[]): Finding {
    const { execId, root } = run;
    const real = this.real.get(execId);
    if (real && more.length === 0) return real;
    const node = view.node({ execId, path });
    const jobnet = [node, ...ancestors(node)].find(({ unit }) => isJobnet(unit))?.path ?? run.path;
    const at = root.scheduledAt ?? view.now;
    const nested = { path: jobnet, at: view.unit({ execId, path: jobnet }).scheduledAt ?? at };
    const { release, schedule } = this;
    const origin =
      release && release.at <= at
        ? [
            {
              en: `the release ${release.id} will be in force by then`,
              ja: `それまでにリリース ${release.id} で定義が切り替わります`,
            },
          ]
        : schedule.kind === 'due' && schedule.runs.length === 1
          ? [schedule.reasons]
          : [];
    const remarks = [...origin, ...(run.monitor ? [ON_EVENTS] : []), ...more];
    const why = describeStart({ path: run.path, at }, nested, view.rules.zone, remarks);
    return finding('planned', this.day, why, this.factsOf(execId));
  }

  private leftOut(view: ServiceView, { execId }: Run, present: Finding): Finding {
    if (this.real.has(execId)) return present;
    const why = present.causes.length > 0 ? inShort(present.causes) : NOT_IN_RELEASE;
    return finding(present.verdict, this.day, this.named(view, why));
  }

  private behind(view: ServiceView, run: Run): Finding {
    const causes = traceCauses(view, rootRef(run));
    const [{ en, ja }, date] = [inShort(causes), formatDay(run.executionDay)];
    const id = this.isReal(run.execId) ? ` ${run.execId}` : '';
    return this.notExpected(view, causes, {
      en: `the run${id} of ${date} comes first, and ${en}`,
      ja: `先に ${date} の世代${id} があり、${ja}`,
    });
  }

  private notExpected(view: ServiceView, causes: readonly Cause[], why: Message, execId?: ExecId): Finding {
    const { en, ja } = this.named(view, why);
    return finding(
      'not-expected',
      this.day,
      { en: ASSUMING.en + en, ja: ASSUMING.ja + ja },
      {
        ...this.factsOf(execId),
        causes: causes.map((cause) => ({
          ...cause,
          execId: this.name(view, cause.execId),
          reason: this.named(view, cause.reason),
        })),
      },
    );
  }

  private factsOf(execId: ExecId | undefined): Parameters<typeof finding>[3] {
    const real = execId === undefined ? undefined : this.real.get(execId);
    return real && { execId, status: real.status ?? undefined, causes: real.causes };
  }

  private name(view: ServiceView, execId: ExecId): string {
    const run = this.isReal(execId) ? undefined : view.runs.get(execId);
    if (run) this.names.set(execId, `@${formatDay(run.executionDay)}`);
    return this.names.get(execId) ?? execId;
  }

  private named(view: ServiceView, { en, ja }: Message): Message {
    const rename = (text: string): string =>
      text.replace(/@\d*[A-Z]\d+/g, (execId) => this.name(view, execId));
    return { en: rename(en), ja: rename(ja) };
  }
}

const NOT_IN_RELEASE = {
  en: 'it is not part of the definition that will be in force',
  ja: 'その時点で有効な定義に含まれていません',
};

/** Only one service is played, so a connector to or from another has nobody to answer it. */
function leadsElsewhere(view: ServiceView, cause: Cause): boolean {
  const { unit, parent } = view.node(cause);
  if (unit.kind === 'connector') return unit.elsewhere !== undefined;
  const control = parent ? undefined : orderControlOf(view.definitions, cause.path);
  return control?.elsewhere !== undefined && control.synchronous;
}
