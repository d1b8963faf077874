import { badLine, type Message, type TextFile, YakanError } from '@yakan/core-model';
import { contentLines, quoted } from '@yakan/definition-tools/csv/file-lines.ts';
import { COMPARISONS, conditionWords, isAttributeKey } from '@yakan/events';
import type { Api } from '@yakan/server';

export type ListedEvent = Api['events/search']['response']['events'][number];

export const EVENTS_A_REQUEST = 1000;

export type Search = Api['events/search']['request'];
type Filter = Required<NonNullable<Search['filter']>>;
export type Condition = Filter['include'][number][number];

/** `B.MESSAGE SUBSTR disk%20full`. The manager reads the escapes, and judges the operands. */
export function readCondition(
  text: string,
  refuse = (reason: Message): YakanError => new YakanError('bad-argument', reason),
): Condition {
  const [key = '', written, ...val] = conditionWords(text);
  const ope = COMPARISONS.find((comparison) => comparison === written);
  if (isAttributeKey(key) && ope && val.length > 0) return { key, ope, val };
  throw refuse({
    en: `${quoted(text)} is not an attribute, a comparison (${COMPARISONS.join(', ')}) and operands, such as B.ID IN 4107.`,
    ja: `${quoted(text)} は「属性名 比較キーワード（${COMPARISONS.join('、')}） オペランド」の形式ではありません（例: B.ID IN 4107）。`,
  });
}

/** One condition a line. `OR` begins another group, and `EXCLUDE` the exclusions. */
export function readFilter(file: TextFile): Filter {
  const filter: Filter = { include: [], exclude: [] };
  let groups = filter.include;
  let group: Condition[] = [];
  for (const line of contentLines(file)) {
    if (line.text === 'EXCLUDE') groups = filter.exclude;
    if (line.text === 'EXCLUDE' || line.text === 'OR') group = [];
    else if (group.push(readCondition(line.text, (reason) => badLine(line, reason))) === 1)
      groups.push(group);
  }
  return filter;
}
