import type { Message } from '@yakan/core-model';
import type { Impact, ReachedUnit, Tie } from '@yakan/scheduler';
import { createClient } from '@yakan/service/client/client.ts';
import { oneLine } from '@yakan/system/text/one-line.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines } from '../../terminal/output.ts';
import { formatTable } from '../../terminal/table.ts';
import { type SourceOptions, unitSource } from './unit-source.ts';

export interface ImpactOptions extends SourceOptions {
  readonly json?: true;
}

const TIES: Readonly<Record<Tie, Message>> = {
  relation: { en: 'relation', ja: '関連線' },
  nesting: { en: 'nesting', ja: '階層' },
  'start-condition': { en: 'start condition', ja: '起動条件' },
  'wait-condition': { en: 'wait condition', ja: '待ち合わせ条件' },
  connector: { en: 'connector', ja: 'コネクタ' },
  event: { en: 'JP1 event', ja: 'JP1 イベント' },
};

export async function impact(
  operand: string,
  files: readonly string[],
  options: ImpactOptions,
): Promise<void> {
  const source = await unitSource(operand, files, options);
  const answer =
    source.kind === 'files'
      ? { ...(await import('../rehearsal/file-answers.ts')).impactOf(source.root, source.unit), hidden: 0 }
      : await createClient().call('units/impact', { service: source.service, unit: source.unit });
  if (options.json) printJson(answer);
  else printLines(impactLines(answer));
}

function impactLines({
  upstream,
  downstream,
  outside,
  hidden,
}: Impact & { readonly hidden: number }): string[] {
  const section = (title: Message, rows: readonly string[][]): string[] => [
    `${say(title)} (${rows.length})`,
    ...formatTable(rows.map((row) => row.map(oneLine))).map((line) => `  ${line}`),
  ];
  const rowOf = ({ path, type, tie, through }: ReachedUnit): string[] => [
    path,
    type,
    say(TIES[tie]),
    through,
  ];
  const open = outside.map(({ path, tie, target }) => [path, say(TIES[tie]), target]);
  return [
    ...section({ en: 'Upstream', ja: '先行' }, upstream.map(rowOf)),
    ...section({ en: 'Downstream', ja: '後続' }, downstream.map(rowOf)),
    ...(open.length > 0
      ? section({ en: 'May go on outside these definitions', ja: 'この定義の外に続く可能性があるもの' }, open)
      : []),
    ...(hidden > 0
      ? [say({ en: `Units that you may not view: ${hidden}`, ja: `参照権限のないユニット: ${hidden} 個` })]
      : []),
  ];
}
