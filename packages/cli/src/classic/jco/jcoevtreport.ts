import { defineCommand, type ValueType } from '../../arguments/declaration.ts';
import { requireOwnHost } from '../../arguments/own-host.ts';
import { MANAGER_HOST } from '../../arguments/shared-options.ts';
import { nonEmpty } from '../../arguments/values.ts';
import { readFilter } from '../../files/event-filter.ts';
import { readTextFile } from '../../files/text-file.ts';
import { csv } from '../jev/events/event-csv.ts';
import { EXPORT_OPTIONS, exportEvents } from '../jev/events/export-events.ts';
import { readReportItems, reportRows, USUAL_ITEMS } from './event-report.ts';

const DIGITS = /^(\d{4})(\d\d)(\d\d)([01]\d|2[0-3])([0-5]\d)([0-5]\d)$/;

const MOMENT: ValueType<string> = {
  name: 'YYYYMMDDhhmmss',
  expected: { en: 'a date and time such as 20270501220000', ja: '20270501220000 形式の日時' },
  parse: (text) => (DIGITS.test(text) ? text.replace(DIGITS, '$1-$2-$3 $4:$5:$6') : undefined),
};

export default defineCommand({
  name: 'jcoevtreport',
  group: 'im',
  summary: {
    en: 'Write the JP1 events of a period to a CSV file',
    ja: '期間内の JP1 イベントを CSV ファイルに出力します',
  },
  options: {
    h: MANAGER_HOST,
    o: {
      value: nonEmpty('file'),
      about: {
        en: 'The file to write (default: evtreport.csv)',
        ja: '出力ファイル（省略時は evtreport.csv）',
      },
    },
    s: {
      value: MOMENT,
      about: { en: 'Those that arrived from this time', ja: 'この日時以降に到着したイベントを出力します' },
    },
    e: {
      value: MOMENT,
      about: { en: 'Up to and including this time', ja: 'この日時までに到着したイベントを出力します' },
    },
    user: { about: { en: "Add each event's other extended attributes", ja: '固有の拡張属性も出力します' } },
    ...EXPORT_OPTIONS,
    k: {
      value: nonEmpty('item-file'),
      about: {
        en: 'Only the attributes that this file lists',
        ja: 'このファイルに書かれた属性だけを出力します',
      },
    },
    a: { about: { en: "Add a row of the attributes' names", ja: '属性名の見出し行を出力します' } },
  },
  examples: [
    {
      line: 'jcoevtreport -s 20270501220000 -e 20270502060000 -t ON -a -o night.csv',
      about: { en: 'The events of one night', ja: '一晩のイベントを出力' },
    },
  ],
  failureExitCode: () => 1,
  async run({ options: { h, o = 'evtreport.csv', s, e, user, f, k, t, a }, client }) {
    requireOwnHost(h, '-h', process.env);
    const filter = f === undefined ? undefined : readFilter(await readTextFile(f));
    const items = k === undefined ? USUAL_ITEMS : readReportItems(await readTextFile(k));
    await exportEvents(
      client,
      { filter, from: s, to: e },
      {
        name: o,
        encoding: 'utf-8',
        title: a ? csv([items]) : '',
        rows: (events) => reportRows(events, { items, calendarTimes: t === 'ON', withOthers: user }),
      },
    );
  },
});
