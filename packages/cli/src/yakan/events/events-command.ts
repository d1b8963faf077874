import { Option } from 'commander';
import { collect, jsonOption } from '../../arguments/common-options.ts';
import { wholeNumber } from '../../arguments/run-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';
import { say } from '../../terminal/language.ts';
import type { EventsOptions } from './list-events.ts';

export const eventsCommand: Subcommand = {
  name: 'events',
  summary: {
    en: 'Search the JP1 events, or follow them',
    ja: 'JP1 イベントを検索、または継続して表示します',
  },
  declare(command) {
    command
      .option(
        '--id <ids>',
        say({ en: 'Only these event IDs, such as 4104,4107', ja: 'このイベント ID だけ（例: 4104,4107）' }),
      )
      .option(
        '--severity <levels>',
        say({
          en: 'Only these severities, such as Error,Warning',
          ja: 'この重大度だけ（例: Error,Warning）',
        }),
      )
      .option(
        '--message <pattern>',
        say({
          en: 'Only messages that match this regular expression',
          ja: 'メッセージがこの正規表現に一致するものだけ',
        }),
      )
      .option(
        '--where <condition>',
        say({
          en: 'Any other condition, such as "E.OBJECT_NAME BEGIN AJSROOT1:/sales". Repeatable',
          ja: 'その他の条件（例: "E.OBJECT_NAME BEGIN AJSROOT1:/sales"）。複数指定できます',
        }),
        collect,
      )
      .option(
        '--from <time>',
        say({ en: 'Arrived at this date or time, or later', ja: 'この日時以降に到着したものだけ' }),
      )
      .option(
        '--to <time>',
        say({ en: 'Arrived no later than this date or time', ja: 'この日時までに到着したものだけ' }),
      )
      .option(
        '--limit <count>',
        say({ en: 'How many of the latest events', ja: '新しいものから何件表示するか' }),
        wholeNumber('--limit', 0),
        50,
      )
      .option(
        '--before <serial>',
        say({ en: 'The page before this event', ja: 'この通し番号より前のページ' }),
        wholeNumber('--before', 1),
      )
      .addOption(
        new Option(
          '-f, --follow',
          say({
            en: 'Go on printing events as they come; with --json, one object a line',
            ja: '到着したイベントを表示し続けます（--json では 1 行に 1 オブジェクト）',
          }),
        ).conflicts(['before', 'to']),
      )
      .addOption(jsonOption())
      .action(async (options: EventsOptions) => {
        const { listEvents } = await import('./list-events.ts');
        await listEvents(options);
      });
  },
};
