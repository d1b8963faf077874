import { type EventJob, type Instant, type Macros, shiftJisLength } from '@yakan/core-model';
import type { EventFacts } from '@yakan/protocol/agent/watches.ts';
import type { FlowNode } from '../../state/flow-graph.ts';
import type { EventMacros, UnitRef } from '../../state/run.ts';
import type { ServiceView } from '../../state/service-view.ts';

const MOST_PASSED_BYTES = 4096;

/** What `jpoif` makes of an event, or nothing if that would be too large. Of one name given twice the first counts. */
export function passedMacros({ passes }: EventJob, facts: EventFacts): Macros | undefined {
  const known: EventFacts = { CMTMOUT: 'f', ...facts };
  const macros = Object.fromEntries(
    passes
      .toReversed()
      .map(({ macro, item }) => [macro, (known[item] ?? '').replace(/\p{Cc}(?<!\t)/gu, ' ')]),
  );
  const bytes = Object.entries(macros).reduce((sum, [name, value]) => sum + shiftJisLength(name + value), 0);
  return bytes > MOST_PASSED_BYTES ? undefined : macros;
}

export function stamped(macros: Macros | undefined, at: Instant): EventMacros {
  return Object.fromEntries(Object.entries(macros ?? {}).map(([name, value]) => [name, { value, at }]));
}

/** Where two events set one name, the later wins. */
export function mergeEventMacros(sources: readonly (EventMacros | undefined)[]): EventMacros | undefined {
  const entries = sources.flatMap((macros) => Object.entries(macros ?? {}));
  return entries.length > 0 ? Object.fromEntries(entries.sort(([, a], [, b]) => a.at - b.at)) : undefined;
}

/** Event values travel along the relations and into nested jobnets, so parallel branches keep their own. */
export function inheritedEventMacros(
  view: ServiceView,
  { execId }: UnitRef,
  node: FlowNode,
): EventMacros | undefined {
  const of = ({ path }: FlowNode): EventMacros | undefined => view.unit({ execId, path }).eventMacros;
  if (!node.parent) return mergeEventMacros(Object.values(view.run(execId).condition?.met ?? {}));
  return mergeEventMacros(node.predecessors.length > 0 ? node.predecessors.map(of) : [of(node.parent)]);
}

/** The macro variables that a unit sees. A passing-information job outranks an event, and that the registration. */
export function macrosAt(view: ServiceView, ref: UnitRef): Macros {
  const { macros, passedMacros: set } = view.run(ref.execId);
  const fromEvents = Object.entries(view.unit(ref).eventMacros ?? {}).map(
    ([name, { value }]) => [name, value] as const,
  );
  return { ...macros, ...Object.fromEntries(fromEvents), ...set };
}
