import { formatEventId, type Language } from '@yakan/core-model';
import type { Action, ActionRule } from './rule.ts';

/** `occasions` gives the ID of each one's event. */
export function alertRule(
  name: string,
  action: Action,
  language: Language,
  occasions: ReadonlyMap<string, number>,
): ActionRule {
  const conditions = [
    // Nobody can send an event with one of these IDs, so nobody can forge an alert.
    { key: 'B.ID', comparison: 'IN', operands: [...occasions.values()].map(formatEventId) },
    { key: 'E.YAKAN_OCCASION', comparison: 'IN', operands: [...occasions.keys()] },
    // The unit that failed has had its alert; the jobnets around it only follow.
    { key: 'E.YAKAN_INHERITED', comparison: 'NOTIN', operands: ['yes'] },
  ] as const;
  return {
    name,
    group: 0,
    enabled: true,
    clauses: [{ conditions, action }],
    watchState: true,
    isAlert: true,
    language,
  };
}
