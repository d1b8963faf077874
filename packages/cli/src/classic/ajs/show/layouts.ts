import { type Message, parentPath, statusWord } from '@yakan/core-model';
import type { ShownWait } from '@yakan/server';
import { formatTable } from '../../../terminal/table.ts';
import { blocksOf } from './blocks.ts';
import { formatRow, parseFormat } from './format.ts';
import { STARS } from './indicator.ts';
import type { Row } from './row.ts';
import { word } from './words.ts';

// JP1's manual names the items of these layouts, but shows their arrangement only in pictures.

type Column = readonly [format: string, en: string, ja: string];

const NAME: Column = ['%j', 'Name', '名称'];
const STATUS: Column = ['%C', 'Status', '状態'];
const FIRST: readonly Column[] = [NAME, ['%T', 'Type', '種別'], STATUS];

const TABLES = {
  l: [...FIRST, ['%R', 'Code', 'コード'], ['%S', 'Start time', '開始時刻'], ['%E', 'End time', '終了時刻']],
  s: [
    ...FIRST,
    ['%p', 'Plan', '予定'],
    ['%U', 'Registrant', '登録者'],
    ['%D', 'Registered time', '登録時刻'],
  ],
  p: [...FIRST, ['%P', 'Next execution time', '次回実行時刻'], ['%M', 'Method', '方法']],
} satisfies Record<string, readonly Column[]>;

const WAITING_UNIT: readonly Column[] = [
  NAME,
  ['%G', 'Generation', '世代'],
  ['%#', 'Execution ID', '実行ID'],
  STATUS,
];

/** The columns line up through all the blocks. */
export function tableLines(rows: readonly Row[], mode: keyof typeof TABLES, withTitles: boolean): string[] {
  const columns: readonly Column[] = TABLES[mode];
  const formats = columns.map(([format]) => parseFormat(format, 'f'));
  const titles = ({ language, generation: { number } }: Row): string[] => [
    ...columns.map(([, en, ja]) => ({ en, ja })[language]),
    ...(mode === 'l' && number ? [{ en: `Generation: ${number}`, ja: `世代: ${number}` }[language]] : []),
  ];
  const entries = blocksOf(rows).flatMap((block): (string | string[])[] => [
    pathLine(block[0]),
    ...(withTitles ? [titles(block[0])] : []),
    ...block.map((row) => formats.map((format) => formatRow(format, row))),
  ]);
  const lines = formatTable(entries.map((entry) => (typeof entry === 'string' ? [] : entry)));
  return lines.map((line, index) => (typeof entries[index] === 'string' ? entries[index] : line));
}

/** `-xw`. `withStartCondition` adds the two settings of `-xi c`. */
export function waitLines(
  row: Row,
  wait: ShownWait,
  withStartCondition: boolean,
  withTitles: boolean,
): string[] {
  const { language } = row;
  const executes = (does: boolean): string => word(does ? 'Execute' : 'Do not execute')[language];
  const section = (heading: Message, titles: readonly Message[], cells: readonly string[][]): string[] =>
    withTitles
      ? [heading[language], ...formatTable([titles.map((title) => title[language]), ...cells])]
      : formatTable(cells);

  const settings: (Message & { cell: string })[] = [
    ...WAITING_UNIT.map(([format, en, ja]) => ({ en, ja, cell: formatRow(parseFormat(format, 'f'), row) })),
    { en: 'Wait method', ja: '待ち合わせ方法', cell: wait.method.toUpperCase() },
    {
      en: 'No generations to wait for',
      ja: '待ち合わせ対象の世代がない場合',
      cell: executes(wait.startWithoutGeneration),
    },
    { en: 'When Unmonitored + Ended', ja: '監視未起動終了の場合', cell: executes(wait.startWhenUnmonitored) },
    {
      en: 'Abnormal end for an execution generation',
      ja: '実行世代が異常終了の場合',
      cell: executes(wait.onAbnormalExecution === 'start'),
    },
  ].slice(0, withStartCondition ? undefined : -2);

  return [
    pathLine(row),
    ...section({ en: 'An unit with wait condition', ja: '待ち合わせ条件付きユニット' }, settings, [
      settings.map(({ cell }) => cell),
    ]),
    ...section(
      { en: 'Unit whose end is being waited for', ja: '待ち合わせ対象ユニット' },
      [
        { en: 'Wait status', ja: '待ち合わせ状態' },
        { en: 'Status', ja: '状態' },
        { en: 'Execution ID', ja: '実行ID' },
        { en: 'Comment', ja: 'コメント' },
        { en: 'Name', ja: '名称' },
      ],
      wait.targets.map(({ met, manual, status, execId, comment, path }) => [
        word(`${met ? 'Complete' : 'Incomplete'}${manual ? '_manually' : ''}`)[language],
        status ? statusWord(status, language) : STARS,
        execId ?? STARS,
        comment === null ? STARS : `"${comment}"`,
        path,
      ]),
    ),
  ];
}

function pathLine({ unit }: Row): string {
  return `AJSPATH=${parentPath(unit.path)}`;
}
