import { evaluate, type ValueNode } from '@humanwhocodes/momoa';
import { checkCondition } from './check-conditions.ts';
import type { PlacedRule } from './definition-file.ts';
import type { Faults } from './faults.ts';
import { parseJson } from './json-text.ts';
import { issueText, responseFileSchema } from './response-schema.ts';

/** Reads response actions in JSON. */
export function parseResponseFile(text: string, faults: Faults): PlacedRule[] {
  const root = parseJson(text, faults);
  if (!root) return [];
  const { data, error } = responseFileSchema.safeParse(evaluate(root));
  for (const issue of error?.issues ?? []) {
    const path = [...issue.path, ...(issue.code === 'unrecognized_keys' ? issue.keys.slice(0, 1) : [])];
    const [place, { en, ja }] = [path.map(String).join('.'), issueText(issue)];
    faults.add(lineAt(root, path), { en: `${place}: ${en}`, ja: `${place}: ${ja}` });
  }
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

/** That of the value, or of the nearest one around it where it is missing. */
function lineAt(node: ValueNode, [step, ...rest]: readonly PropertyKey[]): number {
  const inner =
    node.type === 'Object'
      ? node.members.findLast(({ name }) => name.type === 'String' && name.value === step)
      : node.type === 'Array' && typeof step === 'number'
        ? node.elements[step]
        : undefined;
  return inner ? lineAt(inner.value, rest) : node.loc.start.line;
}
