import type { Api } from '@yakan/server';
import { createClient } from '@yakan/service/client/client.ts';
import { oneLine } from '@yakan/system/text/one-line.ts';
import { noteEarlierPage } from '../../arguments/page-options.ts';
import { printWarnings } from '../../files/action-warnings.ts';
import { readTextFile } from '../../files/text-file.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines, printNote } from '../../terminal/output.ts';
import { formatTable } from '../../terminal/table.ts';
import { toTheSecond } from '../../terminal/times.ts';
import type { FileOptions } from './action-files.ts';

export type ResultOptions = Api['actions/results']['request'] & { readonly json?: true };
type Listing = Api['actions/list']['response'];
type Result = Api['actions/results']['response']['results'][number];

const RULE_TITLES = [
  { en: 'Source', ja: '定義元' },
  { en: 'Group', ja: 'グループ' },
  { en: 'Name', ja: '名前' },
  { en: 'Action', ja: 'アクション' },
  { en: 'Conditions', ja: '条件' },
];

const RESULT_TITLES = [
  { en: 'ID', ja: 'ID' },
  { en: 'Time', ja: '日時' },
  { en: 'Event', ja: 'イベント' },
  { en: 'Unit', ja: 'ユニット' },
  { en: 'Name', ja: '名前' },
  { en: 'Action', ja: 'アクション' },
  { en: 'Status', ja: '状態' },
  { en: 'Code', ja: 'コード' },
  { en: 'Tries', ja: '試行' },
  { en: 'Reason', ja: '理由' },
];

export async function load(names: readonly string[], { encoding, json }: FileOptions): Promise<void> {
  const files = await Promise.all(
    names.map(async (name) => ({ name, text: (await readTextFile(name, encoding)).text })),
  );
  const listing = await createClient().call('actions/load', { files });
  printWarnings(listing);
  if (json) {
    printJson(listing);
    return;
  }
  const count = listing.rules.filter(({ source }) => source !== 'alert').length;
  printLines([
    say({ en: `Loaded. Actions in force: ${count}.`, ja: `読み込みました（アクション ${count} 件）。` }),
  ]);
}

export async function list({ json }: FileOptions): Promise<void> {
  const listing = await createClient().call('actions/list', {});
  if (json) {
    printJson(listing);
    return;
  }
  const { rules, notices, toldStates } = listing;
  if (rules.length === 0)
    printNote(say({ en: 'No action is loaded.', ja: 'アクションは定義されていません。' }));
  else printLines(formatTable([RULE_TITLES.map(say), ...rules.flatMap(ruleRows)]));
  printLines(
    Object.entries(notices ?? {}).map(([watch, { event, command }]) =>
      oneLine(`[${watch.toUpperCase()}_WATCH] EVENT=${event} COMMAND=${command ?? ''}`),
    ),
  );
  if (toldStates.length > 0) printLines([`autoactionevent: ${toldStates.join(', ')}`]);
}

export async function results({ json, ...filter }: ResultOptions): Promise<void> {
  const page = await createClient().call('actions/results', filter);
  if (json) {
    printJson(page);
    return;
  }
  if (page.results.length === 0)
    printNote(say({ en: 'No result matches.', ja: '該当する結果はありません。' }));
  else
    printLines(
      formatTable([RESULT_TITLES.map(say), ...page.results.map(resultCells)], { alignRight: [0, 7, 8] }),
    );
  noteEarlierPage(page.earlier);
}

function ruleRows({ source, group, name, enabled, clauses }: Listing['rules'][number]): string[][] {
  const label = enabled ? name : `${name} ${say({ en: '(off)', ja: '（無効）' })}`;
  return clauses.map(({ conditions, action }, index) =>
    [
      ...(index === 0 ? [source, String(group), label] : ['', '&', '']),
      action ? `${action.type} ${action.target}${action.command === null ? '' : `: ${action.command}`}` : '-',
      source === 'alert'
        ? say({
            en: 'see `yakan alert list`',
            ja: '`yakan alert list` を参照',
          })
        : conditions.map(({ key, ope, val }) => [key, ope, ...val].join(' ')).join(', ') || '*',
    ].map(oneLine),
  );
}

function resultCells({
  id,
  at,
  event,
  name,
  type,
  target,
  status,
  failed,
  foldedInto,
  delayed,
  code,
  tries,
  reason,
}: Result): string[] {
  const notes = [
    ...(failed && status === 'ended' ? [{ en: '(failed)', ja: '（失敗）' }] : []),
    ...(delayed ? [{ en: '(delayed)', ja: '（遅延）' }] : []),
    ...(foldedInto === null ? [] : [{ en: `(into ${foldedInto})`, ja: `（${foldedInto} に集約）` }]),
  ];
  return [
    String(id),
    toTheSecond(at),
    `${event.id} #${event.serial}`,
    event.unit ? [event.unit.path, event.unit.execId ?? []].flat().join(':') : '-',
    name,
    `${type} ${target}`,
    [status, ...notes.map(say)].join(' '),
    String(code ?? '-'),
    String(tries),
    reason ? say(reason) : '',
  ].map(oneLine);
}
