import type { Dispatch, LogEntry, Run, ServiceView } from '../../../../packages/scheduler/src/index.ts';
import { type Blueprint, pathOf, type Root, runsOn, startOn } from '../blueprint.ts';
import { Broken } from '../broken.ts';
import type { Taken } from '../service.ts';
import { checkGreen, lackOf, partnerOf, startUnit } from './flow.ts';
import { occurrenceOn, Occurrences } from './occurrences.ts';
import { RunRecord } from './run-record.ts';

type Saved = Pick<RunRecord, 'path' | 'occurrence' | 'at' | 'day' | 'firstDay' | 'units'>;

/** What an operator meant by a request, as far as the making and removing of runs goes. */
export interface Intent {
  /** Tells the model of the request, once the engine has accepted it. */
  readonly accepted?: () => void;
  /** It asks for one run beside those that the rules give. */
  readonly addsRun?: boolean;
  /** It asks for runs to be taken away. */
  readonly removes?: (run: RunRecord) => boolean;
  /** Temporary changes may go from one planned run of this jobnet to another, as `ajsplan -p` and `-u` have it. */
  readonly movesChangesIn?: string;
  /** Runs that a wrong clock had skipped may be made anew. */
  readonly bringsBack?: boolean;
  /** The runs of a registration file that it loads. */
  readonly saved?: readonly Saved[];
}

/**
 * A naive account of what has run and what is owed. It imports only types from the engine, and learns from
 * what an operator could see: requests, jobs that start and end, the scheduler log and the list of runs.
 */
export class Model {
  readonly runs: RunRecord[] = [];
  readonly occurrences = new Occurrences();
  private readonly byId = new Map<string, RunRecord>();

  constructor(public blueprint: Blueprint) {}

  run(execId: string): RunRecord {
    return this.byId.get(execId);
  }

  root(path: string): Root {
    return this.blueprint.roots.find((root) => pathOf(root) === path);
  }

  edited(blueprint: Blueprint): void {
    this.blueprint = blueprint;
    this.occurrences.edited(blueprint, this.runs);
    for (const run of this.runs) if (!run.keepsDefinition && !run.isRemoved) this.takeDefinition(run);
  }

  takeDefinition(run: RunRecord): void {
    run.takeDefinition(this.root(run.path));
  }

  /** The agent's own word, which no status overrides. */
  jobEnded({ execId, path, attemptId }: Dispatch, state: 'well' | 'warning' | 'failed'): void {
    const unit = this.run(execId).unit(path);
    if (unit.attemptId === attemptId) Object.assign(unit, { state, attemptId: undefined });
  }

  /** Follows one step, and throws at the first thing in it that breaks a property. */
  follow({ changes, effects, started }: Taken, view: ServiceView, intent: Intent): void {
    const open = this.runs.filter(({ phase, isRemoved }) => phase !== 'started' && !isRemoved);
    const made = effects
      .filter(({ kind }) => kind === 'run-created')
      .map(({ run }, index) => this.add(run, index === 0, intent, changes.runs.get(run.execId)?.numberInDay));
    const logged = effects.filter((effect) => effect.kind === 'log');
    for (const [execId, run] of changes.runs) {
      if (run)
        Object.assign(this.run(execId), {
          day: run.executionDay,
          number: run.numberInDay,
          at: run.root.scheduledAt,
        });
    }
    for (const run of this.runs) {
      if (run.isRemoved) continue;
      if (intent.removes?.(run)) run.isRemoved = true;
      else if (run.phase === 'pending' && !view.runs.get(run.execId))
        this.dropped(
          run,
          logged.map(({ entry }) => entry),
        );
    }
    for (const run of made) {
      const isSame = (each: RunRecord): boolean => each !== run && each.occurrence === run.occurrence;
      const replaced = open.findLast((each) => isSame(each) && (each.isRemoved || each.phase === 'skipped'));
      if (replaced?.phase === 'pending') run.inherit(replaced);
      if (replaced && !view.runs.get(replaced.execId)) replaced.isRemoved = true;
    }
    if (intent.movesChangesIn) this.readChanges(intent.movesChangesIn, view, effects);
    for (const run of made) if (run.monitor) run.inherit(run.monitor);

    for (const run of this.runs) if (run.phase === 'started') this.lookAtConnector(run);
    const jobs = started.filter(({ task }) => task.kind === 'process');
    for (const { entry, attempts } of logged) {
      while (jobs[0]?.serial < attempts) this.jobStarted(jobs.shift());
      if (entry.execId) this.read(entry, this.run(entry.execId));
    }
    for (const job of jobs) this.jobStarted(job);

    for (const execId of new Set([...changes.runs.keys(), ...changes.units.keys()])) {
      const run = this.run(execId);
      if (run.phase === 'started' && !run.monitoring) this.look(run, view);
    }
  }

  private add(made: Run, isFirst: boolean, intent: Intent, number?: number): RunRecord {
    const { execId, path, method, executionDay, numberInDay, root, condition } = made;
    const skipped =
      intent.bringsBack && this.runs.filter(({ phase, isRemoved }) => phase === 'skipped' && !isRemoved);
    const numbered = skipped && skipped.filter((run) => run.number === number);
    const saved =
      earlierSelf(made, numbered || []) ??
      earlierSelf(made, skipped || (method === 'fixed' && intent.saved) || []);
    if (saved && intent.bringsBack) saved.isRemoved = true;
    const jobnet = this.root(path);
    const isExtra = condition || root.scheduledAt === undefined || (intent.addsRun && isFirst);
    const occurrence =
      saved?.occurrence ?? (isExtra ? `${path} as ${execId}` : occurrenceOn(jobnet, executionDay));
    const run = new RunRecord(execId, path, jobnet, method, occurrence, this.run(condition?.monitor));
    Object.assign(run, {
      day: executionDay,
      firstDay: saved?.firstDay ?? executionDay,
      number: numberInDay,
      at: root.scheduledAt,
    });
    if (saved) run.inherit(saved);
    if (!isExtra && !saved) {
      if (!runsOn(this.blueprint, jobnet, executionDay) || run.at !== startOn(jobnet, executionDay))
        throw new Broken('once', `no rule gives the run ${execId} of ${path}`);
      if (method === 'planned') this.occurrences.expect(jobnet, executionDay);
    }
    this.runs.push(run);
    this.byId.set(execId, run);
    return run;
  }

  /** Takes the changes of planned runs as they are listed. A unit that one newly leaves out must have been named. */
  private readChanges(root: string, view: ServiceView, effects: Taken['effects']): void {
    const told = effects.flatMap((effect) => (effect.kind === 'note' ? effect.text.en : []));
    const isCancellation = effects.some(
      (effect) => effect.kind === 'log' && effect.entry.occasion === 'jobnet-cancelled',
    );
    for (const run of this.runs) {
      if (
        run.path !== root ||
        run.method !== 'planned' ||
        run.phase !== 'pending' ||
        run.monitor ||
        !view.runs.get(run.execId)
      )
        continue;
      for (const path of run.places.keys()) {
        const { cancelled, waits = {}, hold } = view.unit({ execId: run.execId, path }).change ?? {};
        const unit = run.unit(path);
        if (
          isCancellation &&
          cancelled &&
          !unit.isLeftOut &&
          !told.some((text) => /carried over/.test(text) && text.includes(path))
        )
          throw new Broken('preview', `nothing says that ${run.execId} will leave out ${path}`);
        Object.assign(unit, {
          isLeftOut: cancelled,
          isHeld: unit.isHeld && hold,
          waitsOff: Object.keys(waits).filter((target) => !waits[target]),
        });
      }
    }
  }

  /** A run that had not started is gone, and no operator asked for that. Only a planned one may be replaced. */
  private dropped(run: RunRecord, log: readonly LogEntry[]): void {
    if (log.some(({ execId, occasion }) => execId === run.execId && /-(started|skipped)$/.test(occasion)))
      return;
    if (run.method !== 'planned' && !run.monitor)
      throw new Broken('once', `${run.occurrence} is gone without a record`);
    run.isRemoved = true;
  }

  private jobStarted({ execId, path, attemptId }: Dispatch): void {
    const run = this.run(execId);
    startUnit(this.runs, run, path);
    run.unit(path).attemptId = attemptId;
  }

  private read({ occasion, path, status, at }: LogEntry, run: RunRecord): void {
    const kind = run.places.get(path)?.part.kind;
    const unit = run.unit(path);
    switch (occasion) {
      case 'monitoring-started':
      case 'jobnet-started':
        unit.wasStopped = false;
        if (run.phase !== 'started') this.runStarted(run, at);
        if (occasion === 'jobnet-started' && run.root.condition && !run.isExtra)
          throw new Broken('order', `${run.execId} starts without its start condition`);
        if (occasion === 'monitoring-started') run.monitoring = { files: 0, isOver: false };
        // A jobnet is logged again when a rerun begins inside it.
        if (unit.state === 'due' || unit.state === 'passed') startUnit(this.runs, run, path);
        if (kind === 'connector') this.lookAtConnector(run);
        return;
      case 'monitoring-ended':
      case 'monitoring-closed':
        run.monitoring.isOver = true;
        return;
      case 'jobnet-skipped':
        if (run.phase === 'pending') run.phase = 'skipped';
        return this.occurrences.passed(run, 'skipped');
      case 'job-retried':
        Object.assign(unit, { state: 'due', isForced: true });
        return;
      case 'job-normal':
        if (kind !== 'judgment') return;
        startUnit(this.runs, run, path);
        Object.assign(unit, { state: 'well', holds: status === 'normal' });
        return run.passOver();
      case 'job-abnormal':
      case 'jobnet-abnormal':
        if (kind !== 'jobnet') Object.assign(unit, { state: 'failed', attemptId: undefined });
        else unit.wasStopped = status === 'kill' || status === 'interrupt';
        return;
      case 'jobnet-normal':
      case 'jobnet-warning':
        if (kind === 'jobnet') checkGreen(run, path, status);
        else if (unit.state === 'running') this.connectorEnded(run, path, status);
    }
  }

  private runStarted(run: RunRecord, now: number): void {
    if (run.phase === 'pending' && !run.monitor && now < run.at)
      throw new Broken('order', `${run.execId} starts before its time`);
    // Only an operator's rerun starts a run that was skipped.
    if (run.phase === 'skipped') this.occurrences.fates.delete(run.occurrence);
    Object.assign(run, { phase: 'started', keepsDefinition: true });
    this.occurrences.started(run);
    const { monitor } = run;
    const triggered = this.runs.filter((each) => each.monitor === monitor && each.phase === 'started');
    if (monitor && triggered.length > monitor.monitoring.files)
      throw new Broken('once', `${run.execId} starts, and no file came for it`);
  }

  private connectorEnded(run: RunRecord, path: string, status: string): void {
    const lack = lackOf(this.runs, run, run.places.get(path).part.target, false);
    if (lack) throw new Broken('order', `${path} ends ${status} in ${run.execId}, but it waits for ${lack}`);
    run.unit(path).state = status === 'warning' ? 'warning' : 'well';
  }

  /** Compares what a run shows with what it has done. */
  private look(run: RunRecord, view: ServiceView): void {
    run.passOver();
    const { execId } = run;
    if (!view.runs.get(execId)) {
      const owed = run.owed(run.places.get(run.path));
      if (run.monitor && owed && !run.isRemoved)
        throw new Broken('once', `${execId} was triggered and failed, and is erased`);
      return;
    }
    for (const { path, part } of run.places.values()) {
      const { status } = view.unit({ execId, path });
      if (
        part.kind === 'connector' &&
        status === 'bypass' &&
        run.unit(path).state === 'running' &&
        run.unit(path).mayPass
      )
        run.unit(path).state = 'passed';
      if (part.kind === 'jobnet') checkGreen(run, path, status);
      if (
        part.isRecovery &&
        status === 'unexec' &&
        run.unit(path).hasEverRun &&
        !run.unit(path).wasRelabelled
      )
        throw new Broken('preview', `${path} ran in ${execId}, and shows ${status}`);
    }
  }

  /** A connector whose target has no run may be passed over, which the log does not tell. */
  private lookAtConnector(run: RunRecord): void {
    const { name, target } = run.root.children.find(({ kind }) => kind === 'connector') ?? {};
    const unit = target && run.unit(`${run.path}/${name}`);
    if (unit?.state === 'running') unit.mayPass = !partnerOf(this.runs, run, target);
  }
}

/** The run that a new one stands for: that of its time, or of its date where two were moved to one time. */
function earlierSelf(
  { path, root, executionDay, condition, occurrence, standsFor }: Run,
  candidates: readonly Saved[],
): Saved | undefined {
  const same = candidates.filter(
    (each) => !condition && each.path === path && each.at === root.scheduledAt && each.day === executionDay,
  );
  const date = (standsFor ?? occurrence)?.executionDay;
  return (
    same.findLast((each) => (each.occurrence.includes('@') ? date === undefined : each.firstDay === date)) ??
    same.at(-1)
  );
}
