import type { TextEncoding } from '@yakan/core-model';
import { defineCommand } from '../../arguments/declaration.ts';
import { requireOwnHost } from '../../arguments/own-host.ts';
import { choice, nonEmpty } from '../../arguments/values.ts';
import { readFilter } from '../../files/event-filter.ts';
import { readTextFile } from '../../files/text-file.ts';
import { eventRows, readItems, titleRow } from './events/event-csv.ts';
import { EXPORT_OPTIONS, exportEvents } from './events/export-events.ts';

const ENCODINGS = { SJIS: 'cp932', EUCJIS: 'euc-jp', 'UTF-8': 'utf-8' } satisfies Record<
  string,
  TextEncoding
>;

export default defineCommand({
  name: 'jevexport',
  group: 'events',
  summary: { en: 'Write the JP1 events to a CSV file', ja: 'JP1 イベントを CSV ファイルに出力します' },
  notes: [
    {
      en: 'The events are in PostgreSQL, so there is no database file to name with -i.',
      ja: 'イベントは PostgreSQL にあるため、イベント DB のファイルを指定する -i はありません。',
    },
  ],
  options: {
    h: { value: nonEmpty('server'), about: { en: "The manager's host", ja: 'マネージャーのホスト名' } },
    o: {
      value: nonEmpty('file'),
      about: {
        en: 'The file to write (default: imevexport.csv)',
        ja: '出力ファイル（省略時は imevexport.csv）',
      },
    },
    ...EXPORT_OPTIONS,
    l: {
      value: choice('SJIS', 'EUCJIS', 'UTF-8'),
      about: {
        en: 'The encoding, with Japanese titles (default: UTF-8, with English ones)',
        ja: '文字コード。見出しは日本語になります（省略時は UTF-8 で英語）',
      },
    },
    k: {
      value: nonEmpty('items-file'),
      about: {
        en: 'From column 28, only the extended attributes that this file lists',
        ja: '28 列目以降には、このファイルに書かれた拡張属性だけを出力します',
      },
    },
    a: { about: { en: 'Add a title row', ja: '見出し行を出力します' } },
  },
  examples: [
    {
      line: 'jevexport -a -t ON -l SJIS -o events.csv',
      about: { en: 'All events, for a Japanese spreadsheet', ja: 'すべてのイベントを表計算ソフト向けに出力' },
    },
  ],
  failureExitCode: () => 1,
  async run({ options: { h, o = 'imevexport.csv', f, t, l, k, a }, client }) {
    requireOwnHost(h, '-h', process.env);
    const filter = f === undefined ? undefined : readFilter(await readTextFile(f));
    const layout = {
      calendarTimes: t === 'ON',
      items: k === undefined ? undefined : readItems(await readTextFile(k)),
    };
    await exportEvents(
      client,
      { filter },
      {
        name: o,
        encoding: ENCODINGS[l ?? 'UTF-8'],
        title: a ? titleRow(l ? 'ja' : 'en') : '',
        rows: (events) => eventRows(events, layout),
      },
    );
  },
});
