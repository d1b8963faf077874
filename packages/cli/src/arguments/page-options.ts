import type { Command } from 'commander';
import { say } from '../terminal/language.ts';
import { printNote } from '../terminal/output.ts';
import { positiveInteger } from './common-options.ts';

export function addPeriodOptions(command: Command): Command {
  return command
    .option(
      '--from <time>',
      say({
        en: 'From this date or time, such as "2027-05-01 03:00"',
        ja: 'この日時以降（例: "2027-05-01 03:00"）',
      }),
    )
    .option(
      '--to <time>',
      say({ en: 'Up to and including this date or time', ja: 'この日時まで（その日時を含みます）' }),
    );
}

/** For a history that is listed a page at a time, from its end. */
export function addPageOptions(command: Command): Command {
  return command
    .option(
      '--limit <count>',
      say({
        en: 'How many of the latest records, up to 10000',
        ja: '新しいものから何件表示するか（10000 件まで）',
      }),
      positiveInteger,
      100,
    )
    .option(
      '--before <id>',
      say({ en: 'The page before this record', ja: 'この ID より前のページ' }),
      positiveInteger,
    );
}

export function noteEarlierPage(earlier: number | null): void {
  if (earlier === null) return;
  printNote(
    say({
      en: `There are earlier records: add --before ${earlier}`,
      ja: `これより前の記録は --before ${earlier} で表示できます`,
    }),
  );
}
