import { hasEnded, statusClass } from '../../../../packages/core-model/src/index.ts';
import type { PlanChange, RerunMode, Run } from '../../../../packages/scheduler/src/index.ts';
import { type Place, placesOf, withContents, withJobnets } from '../blueprint.ts';
import { Broken } from '../broken.ts';
import { askAgain } from '../model/reruns.ts';
import type { RunRecord } from '../model/run-record.ts';
import { type Act, type Operator, USER } from './operator.ts';

const RERUN_OPTIONS: Record<RerunMode, string> = {
  'abnormal-job': '-a',
  'abnormal-next': '-n',
  'abnormal-jobnet': '-s',
  top: '-t',
  warning: '-w',
  from: '-f',
  next: '-p',
  only: '-e',
};

const hasStarted = ({ root, monitor }: Run): boolean => root.startedAt !== undefined && !monitor;
const isRunning = ({ root }: Run): boolean => statusClass(root.status) === 'running';
const isNotGreen = ({ root }: Run): boolean => root.status !== 'normal';
const hasTrouble = (status): boolean => hasEnded(status) && statusClass(status) !== 'normal';

/** Mending a run that has ended badly takes the jobnet as it is defined, so that what was added is owed. */
function hasFailed({ stage: { view } }: Operator, { execId }: RunRecord): boolean {
  const run = view.run(execId);
  return hasStarted(run) && statusClass(run.root.status) === 'abnormal';
}

/** Whether the run now shows the jobnet as it is defined, in which case the model takes that too. */
function followsEdit({ stage: { view }, model }: Operator, run: RunRecord): boolean {
  const isCurrent = !view.runs.get(run.execId) || view.jobnetOf(run.execId) === view.jobnet(run.path);
  if (isCurrent) model.takeDefinition(run);
  return isCurrent;
}

/** Which units the run shows as waiting or running, before a request. */
function underWay({ stage: { view } }: Operator, run: RunRecord): (place: Place) => boolean {
  const open = [...run.places.keys()].filter(
    (path) => !hasEnded(view.unit({ execId: run.execId, path }).status),
  );
  const units = new Set(open.map((path) => run.unit(path)));
  return ({ path }) => units.has(run.unit(path));
}

export function rerun(operator: Operator, run: RunRecord, path: string, mode: RerunMode, more = {}): boolean {
  const { execId } = run;
  const isUnderWay = underWay(operator, run);
  // What was left out with its jobnet stays so when a rerun starts something else in that jobnet.
  const leftOut = withJobnets(run.places.get(path)?.parent)
    .filter((each) => run.unit(each.path).isLeftOut)
    .flatMap(withContents)
    .filter((each) => operator.stage.view.unit({ execId, path: each.path }).status === 'bypass')
    .map((each) => run.unit(each.path));
  const options = `${more.hold ? '-h ' : ''}${more.excusePredecessors ? '-c ' : ''}`;
  return operator.request(
    `ajsrerun ${RERUN_OPTIONS[mode]}`,
    `${options}${path}:${execId}`,
    { kind: 'rerun', unit: { execId, path }, mode, user: USER, ...more },
    {
      accepted() {
        const { firstName, name } = (
          run.places.get(path) ?? placesOf(operator.model.root(run.path)).get(path)
        ).part;
        operator.model.takeDefinition(run);
        const place = [...run.places.values()].find(
          ({ part }) => (part.firstName ?? part.name) === (firstName ?? name),
        );
        for (const unit of leftOut)
          if (unit.state === 'due') Object.assign(unit, { state: 'excused', was: 'due', isEarly: true });
        askAgain(run, place, { mode, ...more }, isUnderWay);
        run.keepsDefinition = true;
      },
    },
  );
}

export function changeStatus(
  operator: Operator,
  run: RunRecord,
  path: string,
  to: string,
  goOn = false,
): boolean {
  const { execId } = run;
  const was = operator.stage.view.unit({ execId, path }).status;
  const isUnderWay = underWay(operator, run);
  const isInLeftOut = withJobnets(run.places.get(path).parent).some(
    (each) =>
      run.isLeftOut(each) && operator.stage.view.unit({ execId, path: each.path }).status === 'bypass',
  );
  const takesEdits = hasFailed(operator, run);
  const state = { normal: 'well', warning: 'warning', abnormal: 'failed', bypass: 'excused' }[to];
  return operator.request(
    goOn ? `Mark as ${to} and go on` : `ajschgstat -t ${to}`,
    `${path}:${execId}`,
    { kind: 'change-status', unit: { execId, path }, to, goOn, user: USER },
    {
      accepted() {
        const unit = run.unit(path);
        if (takesEdits) operator.model.takeDefinition(run);
        const isGood = to !== 'abnormal';
        if (hasEnded(was)) unit.isLeftOut = to === 'bypass';
        unit.wasRelabelled = true;
        const isOwed = unit.state === 'due' && hasEnded(was);
        if (to === 'bypass' && isOwed) return;
        unit.isEarly = isGood && (unit.isEarly || isOwed);
        unit.isDoneByHand = isGood && to !== 'bypass' && statusClass(was) === 'not-run';
        Object.assign(unit, {
          state,
          attemptId: undefined,
          was: unit.state === 'excused' ? unit.was : unit.state,
        });
        if (isInLeftOut && unit.state === 'failed') Object.assign(unit, { state: 'excused', was: 'failed' });
        if (goOn && followsEdit(operator, run))
          askAgain(
            run,
            run.places.get(run.path),
            { mode: 'owed' },
            (place) => place.path !== path && isUnderWay(place),
          );
      },
    },
  );
}

function changeUnit(
  operator: Operator,
  run: RunRecord,
  path: string,
  option: string,
  change: PlanChange,
  accepted: () => void,
): boolean {
  const { execId } = run;
  const input = { kind: 'change-plan', path, execId, change, user: USER } as const;
  const takesEdits = change.start && hasFailed(operator, run);
  return operator.request(
    `ajsplan ${option}`,
    `${change.wait ? `${change.wait.target} ` : ''}${path}:${execId}`,
    input,
    {
      accepted() {
        accepted();
        if (takesEdits) operator.model.takeDefinition(run);
      },
    },
  );
}

export function moveJobnet(
  operator: Operator,
  run: RunRecord,
  place: Place,
  to: 'now' | { byMinutes: number },
): void {
  const start = { kind: 'move', to, replace: true, withNested: false } as const;
  changeUnit(operator, run, place.path, to === 'now' ? '-q NESTED' : '-c 90', { start }, () =>
    run.takeBackIn(place),
  );
}

export function setHold(operator: Operator, run: RunRecord, path: string, hold: boolean): void {
  changeUnit(operator, run, path, hold ? '-h' : '-r', { hold }, () => (run.unit(path).isHeld = hold));
}

export function switchWait(
  operator: Operator,
  run: RunRecord,
  path: string,
  target: string,
  enabled: boolean,
): void {
  changeUnit(operator, run, path, enabled ? '-xw' : '-xn', { wait: { target, enabled } }, () => {
    const unit = run.unit(path);
    unit.waitsOff = [
      ...(unit.waitsOff ?? []).filter((each) => each !== target),
      ...(enabled ? [] : [target]),
    ];
  });
}

/** What an operator does to one run and its units. */
export const MENDING: Record<string, Act> = {
  rerunRoot(operator) {
    const { dice } = operator;
    const mode = dice.pick([
      'abnormal-job',
      'abnormal-job',
      'abnormal-job',
      'abnormal-next',
      'abnormal-jobnet',
      'top',
      'warning',
    ]);
    const run = operator.pickRun((each) => each.order !== undefined && (mode === 'top' || isNotGreen(each)));
    if (run) rerun(operator, run, run.path, mode, { hold: dice.chance(0.1) });
  },

  rerunUnit(operator) {
    const { dice } = operator;
    const run = operator.pickRun(hasStarted);
    const place = run && operator.pickUnit(run, dice.chance(0.7) ? hasTrouble : hasEnded);
    if (place)
      rerun(operator, run, place.path, dice.pick(['from', 'next', 'only']), {
        hold: dice.chance(0.1),
        excusePredecessors: dice.chance(0.15),
      });
  },

  changeStatus(operator) {
    const { dice } = operator;
    const run = operator.pickRun(hasStarted);
    const suits = dice.chance(0.7) ? hasTrouble : (status) => statusClass(status) !== 'waiting';
    const place =
      run && operator.pickUnit(run, (status, { part }) => part.kind !== 'jobnet' && suits(status));
    const to = dice.pick(['normal', 'normal', 'warning', 'abnormal', 'bypass', 'bypass']);
    if (place) changeStatus(operator, run, place.path, to, to === 'normal' && dice.chance(0.5));
  },

  leaveOut(operator) {
    const run = operator.pickRun(isNotGreen);
    const place =
      run && operator.pickUnit(run, (status) => statusClass(status) === 'waiting' || hasTrouble(status));
    if (!place) return;
    const { execId } = run;
    const { path } = place;
    const { view } = operator.stage;
    const isOwed = view.unit({ execId, path }).status === 'unexec' && hasStarted(view.run(execId));
    const dependents = hasEnded(view.unit({ execId, path }).status)
      ? run.dependentsOf(place).filter((each) => view.unit({ execId, path: each.path }).status === 'unexec')
      : [];
    const isAccepted = changeUnit(operator, run, path, '-p', { start: { kind: 'cancel' } }, () => {
      run.leaveOut(place);
      for (const each of dependents)
        Object.assign(run.unit(each.path), { state: 'excused', was: 'due', isEarly: true });
    });
    if (isOwed && !isAccepted)
      throw new Broken('mendable', `${path} has not run in ${execId}, and cannot be left out`);
  },

  leaveOutAdded(operator) {
    const { model, path: root } = operator;
    const run = operator.pickRun((each) => hasStarted(each) && hasEnded(each.root.status));
    const path = run && [...placesOf(model.root(root)).keys()].find((each) => !run.places.has(each));
    if (!path) return;
    changeUnit(operator, run, path, '-p', { start: { kind: 'cancel' } }, () => {
      model.takeDefinition(run);
      run.leaveOut(run.places.get(path));
    });
  },

  moveJobnet(operator) {
    const run = operator.pickRun(({ root }) => !hasEnded(root.status));
    const place =
      run &&
      operator.pickUnit(
        run,
        (status, { part }) => part.kind === 'jobnet' && statusClass(status) === 'waiting',
      );
    if (place && !place.part.runsEveryOtherDay) moveJobnet(operator, run, place, { byMinutes: 90 });
  },

  restore(operator) {
    const run = operator.pickRun(({ execId }) =>
      [...operator.model.run(execId).units.values()].some(({ isLeftOut }) => isLeftOut),
    );
    const place = run && operator.pickUnit(run, (_, { path }) => run.unit(path).isLeftOut);
    if (!place) return;
    changeUnit(operator, run, place.path, '-u', { start: { kind: 'undo' } }, () => run.takeBackIn(place));
  },

  hold(operator) {
    const run = operator.pickRun(isNotGreen);
    if (run) setHold(operator, run, operator.dice.pick([...run.places.keys()]), true);
  },

  release(operator) {
    const run = operator.pickRun(({ root }) => !hasEnded(root.status));
    const place = run && operator.pickUnit(run, (status) => status === 'holding');
    if (run) setHold(operator, run, place?.path ?? run.path, false);
  },

  switchWait(operator) {
    const { dice } = operator;
    const run = operator.pickRun(isNotGreen);
    const place = run && [...run.places.values()].find(({ part }) => part.wait);
    if (place) switchWait(operator, run, place.path, dice.pick(place.part.wait.targets), dice.chance(0.3));
  },

  stop(operator) {
    const run = operator.pickRun(isRunning);
    if (!run) return;
    const kind = operator.dice.pick(['kill', 'kill', 'interrupt'] as const);
    const job =
      kind === 'kill' &&
      operator.dice.chance(0.5) &&
      operator.pickUnit(run, (status) => status === 'queuing' || status === 'running');
    const unit = { execId: run.execId, path: job ? job.path : run.path };
    operator.request(kind === 'kill' ? 'ajskill' : 'ajsintrpt', `${unit.path}:${unit.execId}`, {
      kind,
      unit,
    });
  },
};
