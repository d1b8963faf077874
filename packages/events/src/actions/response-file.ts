import type { ValueNode } from '@humanwhocodes/momoa';
import { checkCondition } from './check-conditions.ts';
import type { PlacedRule } from './definition-file.ts';
import type { Faults } from './faults.ts';
import { lineAt, readJson } from './json-text.ts';
import { responseFileSchema } from './response-schema.ts';

/** Reads response actions in JSON. */
export function parseResponseFile(root: ValueNode, faults: Faults): PlacedRule[] {
  const data = readJson(root, responseFileSchema, faults);
  return (data?.actions ?? []).map(({ conditions, action, delaySeconds, ...entry }, index) => {
    for (const [at, condition] of conditions.entries())
      checkCondition(condition, at, lineAt(root, ['actions', index, 'conditions', at]), faults);
    const rule = {
      name: entry.label,
      id: entry.actionId,
      comment: entry.description,
      group: entry.actionGroup,
      enabled: entry.valid,
      clauses: [{ conditions, action, delaySeconds }],
      suppressSeconds: entry.suppressSeconds,
      watchState: data?.state_watch ?? false,
    };
    return { line: lineAt(root, ['actions', index]), rule };
  });
}
