import {
  badLine,
  type Day,
  type DayState,
  formatClassicDay,
  formatDay,
  type Message,
  type TextFile,
  type Weekday,
  YakanError,
} from '@yakan/core-model';
import { contentLines, quoted } from '@yakan/definition-tools/csv/file-lines.ts';
import { CALENDAR_DAYS, type CalendarDays } from './calendar-values.ts';

/** `null` removes the entry. */
type State = DayState | null;

export interface CalendarEntry extends CalendarDays {
  readonly state: State;
  /** The option, or the file and line. */
  readonly source: string;
}

const STATES = new Map<string, DayState>([
  ['op', 'open'],
  ['cl', 'closed'],
]);

const DAY_FORM: Message = {
  en: `A day is ${CALENDAR_DAYS.expected.en}.`,
  ja: `指定できる値: ${CALENDAR_DAYS.expected.ja}`,
};
const PREFIX_FORM: Message = {
  en: 'Each line is op:DAY or cl:DAY, such as cl:su or op:2027/05/01. A plain list of days goes with -of, -cf or -nf.',
  ja: '各行は cl:su、op:2027/05/01 のように op: か cl: で始めます。日付だけのファイルは -of、-cf、-nf で指定します。',
};

/** One day a line. In the file of `-df`, for which `state` is absent, each line says what it is: `cl:su`. */
export function readCalendarFile(file: TextFile, state?: State): CalendarEntry[] {
  return contentLines(file).map((line) => {
    // Full-width digits and marks are what a Japanese keyboard gives when it is left in its usual mode.
    const text = line.text.normalize('NFKC').replace(/;$/, '').trim();
    const [, prefix = '', day = text] = /^(op|cl)\s*[:=]\s*(.*)$/is.exec(text) ?? [];
    const own = STATES.get(prefix.toLowerCase());
    const refuse = (hint: Message): YakanError =>
      badLine(
        line,
        {
          en: `${quoted(line.text)} is not an entry of this file.`,
          ja: `${quoted(line.text)} は、このファイルには書けません。`,
        },
        hint,
      );

    const wanted = state === undefined ? own : state;
    if (wanted === undefined) throw refuse(PREFIX_FORM);
    if (own && wanted !== null && own !== wanted) throw refuse(PREFIX_FORM);
    const days = CALENDAR_DAYS.parse(day);
    if (!days) throw refuse(DAY_FORM);
    return { ...days, state: wanted, source: `${line.file}:${line.line}` };
  });
}

/** The entries as the API takes them. A single day outranks a month's weekdays; any other contradiction is refused. */
export function settleEntries(entries: readonly CalendarEntry[]): { day: string; state: State }[] {
  const settled = new Map<Weekday | Day, CalendarEntry>();
  for (const entry of entries.toSorted((a, b) => Number(b.sweeping) - Number(a.sweeping))) {
    for (const day of entry.days) {
      const rival = settled.get(day);
      if (rival?.sweeping === entry.sweeping && rival.state !== entry.state) {
        const name = typeof day === 'string' ? day : formatClassicDay(day);
        throw new YakanError('bad-argument', {
          en: `${rival.source} and ${entry.source} contradict each other about ${name}.`,
          ja: `${name} について、${rival.source} と ${entry.source} の指定が矛盾しています。`,
        });
      }
      settled.set(day, entry);
    }
  }
  return [...settled].map(([day, { state }]) => ({
    day: typeof day === 'string' ? day : formatDay(day),
    state,
  }));
}
