import { addMinutes, hasEnded, instant, type Instant, type Message } from '@yakan/core-model';
import { startGate } from '../engine/flow/start-gate.ts';
import { ancestors } from '../state/flow-graph.ts';
import type { Run, UnitRef } from '../state/run.ts';
import type { ServiceView } from '../state/service-view.ts';

export interface OverdueHold extends UnitRef {
  readonly deadline: Instant;
  /** Otherwise it has none, and was given `HOLD_MINUTES`. */
  readonly isDefined: boolean;
  /** Why it is held. */
  readonly reason?: Message;
}

export const HOLD_MINUTES = 60;

/** The held units of a run whose deadline has passed: their own, or that for the end of a jobnet around them. */
export function overdueHolds(view: ServiceView, run: Run): OverdueHold[] {
  if (hasEnded(run.root.status)) return [];
  const { execId } = run;
  const graph = view.graph(execId);
  return [[run.path, run.root] as const, ...view.touchedUnits(execId)].flatMap(([path, unit]) => {
    const node = unit.status === 'holding' ? graph.get(path) : undefined;
    if (!node) return [];
    const around = [...ancestors(node)].map((each) => ({
      ...view.unit({ execId, path: each.path }),
      node: each,
    }));
    const defined = [
      unit.deadlines?.start,
      unit.deadlines?.end,
      ...around.flatMap(({ deadlines, change, startedAt, rerunAt, node: { unit: jobnet } }) => {
        const minutes = change?.expectedMinutes ?? ('hold' in jobnet ? jobnet.expectedMinutes : undefined);
        const from = rerunAt ?? startedAt;
        return [deadlines?.end, from && typeof minutes === 'number' ? addMinutes(from, minutes) : undefined];
      }),
    ].filter((at) => at !== undefined);
    const couldStartAt = [
      unit.scheduledAt,
      around[0]?.startedAt,
      run.root.rerunAt,
      ...node.predecessors.map((each) => view.unit({ execId, path: each.path }).endedAt),
      ...Object.values(run.condition?.met ?? {}).flatMap((macros) =>
        Object.values(macros ?? {}).map(({ at }) => at),
      ),
    ].reduce<number>((latest, at) => Math.max(latest, at ?? 0), run.registeredAt);
    const isDefined = defined.length > 0;
    const deadline = isDefined
      ? instant(Math.min(...defined))
      : addMinutes(instant(couldStartAt), HOLD_MINUTES);
    if (deadline > view.now) return [];
    const gate = startGate(view, { execId, path });
    return [{ execId, path, deadline, isDefined, reason: gate.kind === 'wait' ? gate.reason() : undefined }];
  });
}
