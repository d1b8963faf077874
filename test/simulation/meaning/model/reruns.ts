import { type Place, withContents, withJobnets } from '../blueprint.ts';
import type { RunRecord } from './run-record.ts';

export interface Rerun {
  readonly mode: string;
  readonly hold?: boolean;
  readonly excusePredecessors?: boolean;
}

/** What each kind of rerun asks for, as the manual's table gives it. */
export function askAgain(
  run: RunRecord,
  place: Place,
  { mode, excusePredecessors }: Rerun,
  isUnderWay: (place: Place) => boolean,
): void {
  // A job added to a jobnet that has no run on this day is passed over, as the jobs beside it were.
  run.passOver();
  const having = (state: string): Place[] =>
    [...run.places.values()].filter(({ path }) => run.unit(path).state === state);
  const failed = having('failed').filter(({ part }) => !part.isRecovery);
  const isAlone = mode === 'only' || mode === 'warning';
  const isForced = isAlone || mode === 'from';

  const starts: Place[] = {
    top: [place],
    from: [place],
    only: [place],
    next: [],
    warning: having('warning'),
    'abnormal-job': failed,
    'abnormal-jobnet': failed.map(({ parent }) => parent),
    'abnormal-next': [],
    owed: [],
  }[mode];
  const steppedOver = mode === 'next' ? [place] : mode === 'abnormal-next' ? failed : [];
  const runsOwed = mode.startsWith('abnormal') || mode === 'owed';
  const keepsHandwork = mode === 'abnormal-job' || mode === 'abnormal-next';
  const reached = [
    ...starts.flatMap(withContents),
    ...(isAlone ? [] : run.downstream([...starts, ...steppedOver])),
  ];
  const again = reached.filter(({ path }) => !(keepsHandwork && run.unit(path).isDoneByHand));

  // A rerun of the root also runs what is owed. What has already run behind that stands, in its order.
  const blocked = mode === 'owed' ? run.downstream(failed) : [];
  const owed = runsOwed
    ? having('due').filter(
        (each) => !each.part.isRecovery && run.owed(each) && !isUnderWay(each) && !blocked.includes(each),
      )
    : [];
  // An earlier rerun that was stopped no longer forces its unit.
  for (const { path } of owed) run.unit(path).isForced = false;
  for (const each of [...reached, ...run.downstream(owed)]) {
    const unit = run.unit(each.path);
    unit.isEarly = unit.state !== 'due' && !isUnderWay(each);
    if (each.part.isRecovery) again.push(each);
  }

  const firsts = mode === 'next' ? following(place) : starts;
  const excused = excusePredecessors
    ? firsts
        .flatMap(({ before }) => before)
        .filter((each) => run.hasHadTurn(each) && !isUnderWay(each) && !again.includes(each))
    : [];
  for (const each of [...steppedOver, ...excused]) excuse(run, each);

  for (const each of again) {
    const unit = run.unit(each.path);
    // A recovery job that is running is left to finish, and its jobnets go on.
    if (withContents(each).some(({ part, path }) => part.isRecovery && run.unit(path).state === 'running'))
      continue;
    Object.assign(unit, { state: 'due', isForced: isForced && starts.includes(each) });
    unit.attemptId = unit.holds = unit.isEarly = unit.isDoneByHand = unit.was = undefined;
  }
  if (isForced) run.unit(place.path).isLeftOut = false;
  if (runsOwed) return;
  for (const each of [...starts, ...steppedOver].flatMap(({ parent }) => withJobnets(parent)))
    Object.assign(run.unit(each.path), { state: 'running', isEarly: false });
}

/** What comes right after the unit, or after its jobnet if it is the last there. */
function following(place: Place): Place[] {
  const next =
    place.parent?.children.filter(({ before, part }) => before.includes(place) && !part.isRecovery) ?? [];
  return next.length > 0 || !place.parent ? next : following(place.parent);
}

/** A failure becomes a warning, and what has not run is let go. */
function excuse(run: RunRecord, place: Place): void {
  for (const each of withContents(place)) {
    const unit = run.unit(each.path);
    if (each !== place && each.part.isRecovery) continue;
    if (unit.state === 'failed') unit.state = 'warning';
    if (unit.state === 'due') unit.state = 'excused';
  }
  run.unit(place.path).isEarly = false;
}
