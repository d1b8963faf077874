import { resolvePath } from '@yakan/core-model';
import type { Api } from '@yakan/server';
import { createClient } from '@yakan/service/client/client.ts';
import { oneLine } from '@yakan/system/text/one-line.ts';
import { noteEarlierPage } from '../../arguments/page-options.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines, printNote } from '../../terminal/output.ts';
import { formatTable } from '../../terminal/table.ts';
import { toTheSecond } from '../../terminal/times.ts';

export type AuditOptions = Api['history/audit']['request'] & { readonly json?: true };
type AuditRecord = Api['history/audit']['response']['records'][number];

const TITLES = [
  { en: 'ID', ja: 'ID' },
  { en: 'Time', ja: '日時' },
  { en: 'Service', ja: 'サービス' },
  { en: 'User', ja: 'ユーザー' },
  { en: 'Operation', ja: '操作' },
  { en: 'Unit', ja: 'ユニット' },
  { en: 'Details', ja: '内容' },
];

export async function audit({ json, unit, ...filter }: AuditOptions): Promise<void> {
  const request = { ...filter, unit: unit && resolvePath(unit, process.env.AJSPATH) };
  const page = await createClient().call('history/audit', request);
  if (json) {
    printJson(page);
    return;
  }
  const { records, earlier } = page;
  if (records.length === 0) printNote(say({ en: 'No record matches.', ja: '該当する記録はありません。' }));
  else printLines(formatTable([TITLES.map(say), ...records.map(cellsOf)], { alignRight: [0] }));
  noteEarlierPage(earlier);
}

function cellsOf({ id, at, service, user, operation, unit, details }: AuditRecord): string[] {
  const time = toTheSecond(at);
  const members = Object.entries<unknown>({ ...details })
    .map(([name, value]) => [name, JSON.stringify(value)] as const)
    .filter(([name, value]) => value !== '{}' && !(name === 'unit' && value === JSON.stringify(unit)))
    .map(([name, value]) => `${name}=${value}`);
  return [String(id), time, service, user, operation, unit ?? '-', members.join(' ')].map(oneLine);
}
