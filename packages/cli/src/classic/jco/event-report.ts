// The layout of jcoevtreport: the chosen attributes, and then the number of the others and their names and values.
import { badLine, type TextFile } from '@yakan/core-model';
import { contentLines, quoted } from '@yakan/definition-tools/csv/file-lines.ts';
import { isAttributeKey } from '@yakan/events';
import type { ListedEvent } from '../../files/event-filter.ts';
import { cellOf, csv } from '../jev/events/event-csv.ts';

export interface ReportLayout {
  readonly items: readonly string[];
  /** Times as `yyyymmddhhmmss`, and not as seconds since the epoch. */
  readonly calendarTimes: boolean;
  /** The extended attributes that are not among the items follow them. */
  readonly withOthers: boolean;
}

/** JP1 has these, and no event of Yakan's does. */
const ALWAYS_EMPTY = ['B.DESTIPADDR', 'B.CODESET'];

export const USUAL_ITEMS = [
  ...'SEQNO ID PROCESSID TIME ARRIVEDTIME REASON USERID GROUPID USERNAME GROUPNAME SOURCESERVER DESTSERVER SOURCEIPADDR DESTIPADDR SOURCESEQNO CODESET MESSAGE'
    .split(' ')
    .map((name) => `B.${name}`),
  ...'SEVERITY USER_NAME PRODUCT_NAME OBJECT_TYPE OBJECT_NAME ROOT_OBJECT_TYPE ROOT_OBJECT_NAME OBJECT_ID OCCURRENCE START_TIME END_TIME RESULT_CODE JP1_SOURCEHOST'
    .split(' ')
    .map((name) => `E.${name}`),
];

export function reportRows(
  events: readonly ListedEvent[],
  { items, calendarTimes, withOthers }: ReportLayout,
): string {
  return csv(
    events.map(({ value: listed }) => {
      // A search lists these two only on request, since other attributes imply them.
      const implied = {
        'B.SOURCESEQNO': listed['B.SEQNO'] ?? '',
        'E.JP1_SOURCEHOST': listed['B.SOURCESERVER'] ?? '',
      };
      const value = { ...implied, ...listed };
      const others = withOthers
        ? Object.keys(listed).filter((key) => key.startsWith('E.') && !items.includes(key))
        : [];
      return [
        ...items.map((key) => cellOf(value, key, calendarTimes)),
        others.length,
        ...others.flatMap((key) => [key, cellOf(value, key, calendarTimes)]),
      ];
    }),
  );
}

/** One attribute a line. JP1 lets an `@` stand before a name. */
export function readReportItems(file: TextFile): string[] {
  return contentLines(file).map((line) => {
    const key = line.text.replace(/^@/, '');
    if (ALWAYS_EMPTY.includes(key) || (isAttributeKey(key) && !/^E\.@|^B\.BASIC$/.test(key))) return key;
    throw badLine(line, {
      en: `${quoted(line.text)} is not an attribute that events keep, such as B.ID or E.SEVERITY.`,
      ja: `${quoted(line.text)} はイベントに保存される属性（例: B.ID、E.SEVERITY）ではありません。`,
    });
  });
}
