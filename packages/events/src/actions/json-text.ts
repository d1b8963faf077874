import { evaluate, parse, type ValueNode } from '@humanwhocodes/momoa';
import { type Message, positionIn } from '@yakan/core-model';
import type { z } from 'zod';
import type { Faults } from './faults.ts';
import { issueText } from './response-schema.ts';

/** The parser calls itself for each level, and keeps some hundred bytes for each value. */
const MOST_LEVELS = 64;
const MOST_VALUES = 500_000;

const TOO_LARGE: Message = {
  en: `JSON may have ${MOST_LEVELS} levels and ${MOST_VALUES} values, and this has more`,
  ja: `JSON の上限（${MOST_LEVELS} 階層、${MOST_VALUES} 個の値）を超えています`,
};

/** JSON with the line of each value. No-break and full-width spaces outside strings are blanks. */
export function parseJson(text: string, faults: Faults): ValueNode | undefined {
  let [levels, values, inString] = [0, 0, false];
  let [plain, copied] = ['', 0];
  for (let at = 0; at < text.length; at++) {
    const char = text.charAt(at);
    if (char === '"') inString = !inString;
    else if (inString) at += char === '\\' ? 1 : 0;
    else if (char === '[' || char === '{') levels++;
    else if (char === ']' || char === '}') levels--;
    else if (char === ',') values++;
    else if (char === '\u00a0' || char === '\u3000')
      [plain, copied] = [`${plain}${text.slice(copied, at)} `, at + 1];
    if (levels > MOST_LEVELS || values > MOST_VALUES) {
      faults.add(positionIn(text, at).line, TOO_LARGE);
      return undefined;
    }
  }
  try {
    return parse(plain + text.slice(copied)).body;
  } catch (error) {
    // The parser's own message quotes the text, which may be a secret.
    const { line = 1, column = 1 } = error as { line?: number; column?: number };
    faults.add(line, {
      en: `this is not valid JSON (column ${column})`,
      ja: `JSON の構文が正しくありません（${column} 桁目）`,
    });
    return undefined;
  }
}

/** What the schema makes of it, or nothing, with each fault at its line. */
export function readJson<T>(root: ValueNode, schema: z.ZodType<T>, faults: Faults): T | undefined {
  const { data, error } = schema.safeParse(evaluate(root));
  for (const issue of error?.issues ?? []) {
    const path = [...issue.path, ...(issue.code === 'unrecognized_keys' ? issue.keys.slice(0, 1) : [])];
    const [place, { en, ja }] = [path.map(String).join('.'), issueText(issue)];
    faults.add(lineAt(root, path), { en: `${place}: ${en}`, ja: `${place}: ${ja}` });
  }
  return data;
}

/** That of the value, or of the nearest one around it where it is missing. */
export function lineAt(node: ValueNode, [step, ...rest]: readonly PropertyKey[]): number {
  const inner =
    node.type === 'Object'
      ? node.members.findLast(({ name }) => name.type === 'String' && name.value === step)
      : node.type === 'Array' && typeof step === 'number'
        ? node.elements[step]
        : undefined;
  return inner ? lineAt(inner.value, rest) : node.loc.start.line;
}
