import type { UnitPath } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import type { Run, UnitRun } from '../../state/run.ts';
import type { ServiceView } from '../../state/service-view.ts';
import { setDeadlines } from './generations.ts';

/** The units of a run that have been given a temporary change, the root first. */
export function changedUnits(view: ServiceView, { execId, path }: Run): (readonly [UnitPath, UnitRun])[] {
  return [[path, view.run(execId).root] as const, ...view.touchedUnits(execId)].filter(
    ([, { change }]) => change !== undefined,
  );
}

/** Hands temporary changes on to the run that takes another's place. A moved jobnet stays so only on its own day. */
export function inheritChanges(draft: Draft, from: Run, to: Run): void {
  const graph = draft.graph(to.execId);
  const keepsMoves = from.executionDay === to.executionDay;
  for (const [path, { change, changeLog, scheduledAt }] of changedUnits(draft, from)) {
    if (!graph.has(path)) continue;
    const ref = { execId: to.execId, path };
    const own = draft.unit(ref);
    const movedFrom = keepsMoves && path !== to.path ? change?.movedFrom : undefined;
    draft.updateUnit(ref, {
      change: { ...change, movedFrom: movedFrom && { at: own.scheduledAt, executionDay: to.executionDay } },
      changeLog,
      ...(movedFrom && { scheduledAt }),
      ...(change?.cancelled && { status: 'no plan' }),
    });
    setDeadlines(draft, ref);
  }
}

export function inheritHolds(draft: Draft, from: Run, to: Run): void {
  for (const [path, { change, changeLog }] of changedUnits(draft, from)) {
    const ref = { execId: to.execId, path };
    if (!change?.hold || !draft.graph(to.execId).has(path)) continue;
    const own = draft.unit(ref);
    const holds = changeLog?.filter((logged) => logged.change.hold).slice(-1) ?? [];
    const log = [...(own.changeLog ?? []), ...holds.map((logged) => ({ ...logged, change: { hold: true } }))];
    draft.updateUnit(ref, {
      change: { ...own.change, hold: true },
      changeLog: log.length > 0 ? log : undefined,
    });
    draft.visit(ref);
  }
}
