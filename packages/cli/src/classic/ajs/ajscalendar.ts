import { type DayState, formatDay, YakanError } from '@yakan/core-model';
import { defineCommand } from '../../arguments/declaration.ts';
import { sharedOptions, UNITS } from '../../arguments/shared-options.ts';
import { choice, either, nonEmpty } from '../../arguments/values.ts';
import { readTextFile } from '../../files/text-file.ts';
import { type CalendarEntry, readCalendarFile, settleEntries } from './calendar/calendar-entries.ts';
import {
  BASE_DAY,
  BASE_TIME,
  CALENDAR_DAYS,
  type CalendarDays,
  FULL_DATE,
} from './calendar/calendar-values.ts';
import { printWarnings } from './definitions/warnings.ts';

const INHERIT = choice('none', 'no');
const BASE_MONTHS = { this: 'this', th: 'this', next: 'next', ne: 'next', none: null, no: null } as const;
const DAYS = { value: CALENDAR_DAYS, repeatable: 1000 } as const;
const FILE = nonEmpty('file');

export default defineCommand({
  name: 'ajscalendar',
  group: 'definitions',
  summary: { en: 'Change the calendar of job groups', ja: 'ジョブグループのカレンダーを変更します' },
  notes: [
    {
      en: 'A day is a weekday (su or sun), a date (2027/5/3), every such weekday of a month (2027/5/sa) or the n-th (2027/5/sa:2). -c and -d take effect before the days are set. Planned runs follow at once; fixed ones stay.',
      ja: 'day には曜日（su または sun）、日付（2027/5/3）、その月のすべての該当曜日（2027/5/sa）、第 n 曜日（2027/5/sa:2）を指定します。-c と -d は日の設定より先に処理します。計画実行登録の予定はすぐに再計算され、確定実行登録の予定は変わりません。',
    },
  ],
  options: {
    ...sharedOptions('F'),
    lt: {
      value: either(BASE_TIME, INHERIT),
      about: { en: 'The base time; none inherits it', ja: '基準時刻。none は上位から引き継ぎます' },
    },
    ld: {
      value: either(BASE_DAY, INHERIT),
      about: { en: 'The base day; none inherits it', ja: '基準日。none は上位から引き継ぎます' },
    },
    md: {
      value: choice('this', 'th', 'next', 'ne', 'none', 'no'),
      about: {
        en: 'Whether a business month is named after the month it starts in, or the next',
        ja: '月区分。基準日からの 1 か月を当月とするか翌月とするか',
      },
    },
    c: {
      about: { en: "Delete the group's open and closed days", ja: '運用日と休業日の設定をすべて削除します' },
    },
    op: { ...DAYS, about: { en: 'An open day', ja: '運用日にします' } },
    cl: { ...DAYS, about: { en: 'A closed day', ja: '休業日にします' } },
    no: { ...DAYS, about: { en: 'Remove the entry for a day', ja: 'その日の設定を取り消します' } },
    of: {
      value: FILE,
      about: { en: 'A file of open days, one a line', ja: '運用日を 1 行に 1 つ書いたファイル' },
    },
    cf: { value: FILE, about: { en: 'A file of closed days', ja: '休業日を書いたファイル' } },
    nf: {
      value: FILE,
      about: { en: 'A file of days whose entries are removed', ja: '設定を取り消す日を書いたファイル' },
    },
    df: {
      value: FILE,
      about: {
        en: 'A file of op:day and cl:day lines, as ajsprint -d writes it',
        ja: 'op:日、cl:日 の行からなるカレンダー情報ファイル（ajsprint -d の出力）',
      },
    },
    d: {
      value: FULL_DATE,
      about: {
        en: 'Delete the dated entries up to and including this date',
        ja: 'この日付以前の日付指定を削除します',
      },
    },
    ...sharedOptions('R'),
  },
  operands: { ...UNITS, name: 'group' },
  examples: [
    {
      line: 'ajscalendar -cl sa -cl su /',
      about: { en: 'Close weekends for every group', ja: 'すべてのジョブグループで土日を休業日にします' },
    },
    {
      line: 'ajscalendar -lt 8:00 -ld 21 -md next -cf closed.txt /grp',
      about: {
        en: 'Days from 8:00, months from the 21st, and the closed days of a file',
        ja: '基準時刻を 8:00、基準日を 21 日（翌月扱い）にし、ファイルの日を休業日にします',
      },
    },
  ],
  async run({ options, client, eachUnit, warn }) {
    const { lt, ld, md, c, d, op, cl, no, of, cf, nf, df } = options;
    if (
      !c &&
      op.length + cl.length + no.length === 0 &&
      (lt ?? ld ?? md ?? d ?? of ?? cf ?? nf ?? df) === undefined
    ) {
      throw new YakanError(
        'bad-argument',
        { en: 'No change is given.', ja: '変更内容が指定されていません。' },
        { en: 'ajsprint -d shows a calendar.', ja: 'カレンダーの表示には ajsprint -d を使います。' },
      );
    }
    const given = (days: readonly CalendarDays[], state: DayState | null, source: string): CalendarEntry[] =>
      days.map((each) => ({ ...each, state, source }));
    const read = async (file: string | undefined, state?: DayState | null): Promise<CalendarEntry[]> => {
      if (file === undefined) return [];
      const entries = readCalendarFile(await readTextFile(file), state);
      if (entries.length > 0) return entries;
      const empty = { en: `${file} lists no day.`, ja: `${file} に日の指定がありません。` };
      // What a failed export leaves behind must not wipe a calendar.
      if (c)
        throw new YakanError('bad-file', empty, {
          en: 'To empty a calendar, give -c without the file.',
          ja: 'カレンダーを空にするには、ファイルを指定せずに -c を指定してください。',
        });
      warn(empty);
      return [];
    };
    const entries = [
      [await read(df), await read(of, 'open'), await read(cf, 'closed'), await read(nf, null)],
      [given(op, 'open', '-op'), given(cl, 'closed', '-cl'), given(no, null, '-no')],
    ].flat(2);
    const changes = {
      baseTime: lt === 'none' || lt === 'no' ? null : lt,
      baseDay: typeof ld === 'string' ? null : ld,
      baseMonth: md && BASE_MONTHS[md],
      clear: c || undefined,
      dropUntil: d === undefined ? undefined : formatDay(d),
      entries: settleEntries(entries),
    };
    await eachUnit(async (target) => {
      const { overriding, warnings = [] } = await client.call('calendars/change', { ...target, ...changes });
      printWarnings({ warnings });
      for (const { path, state, entry, days } of overriding) {
        if (state !== 'open' || entry !== 'weekday') continue;
        const some = days.slice(0, 3).join(', ') + (days.length > 3 ? ', ...' : '');
        warn({
          en: `${some} stays open in ${path}, which opens that weekday itself. Close it there too, or give -R.`,
          ja: `${path} には曜日による運用日の指定があるため、${some} は運用日のままです。${path} にも指定するか、-R を指定してください。`,
        });
      }
    });
  },
});
