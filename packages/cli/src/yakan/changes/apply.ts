import { createInterface } from 'node:readline';
import { YakanError } from '@yakan/core-model';
import { createClient } from '@yakan/service/client/client.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines, writeNote } from '../../terminal/output.ts';
import { comparisonLines, serviceLines } from './plan-lines.ts';
import { type PlanOptions, planWithService } from './service-plan.ts';

export interface ApplyOptions extends PlanOptions {
  readonly yes?: true;
  readonly dryRun?: true;
  readonly ifVersion?: string;
}

export async function apply(names: readonly string[], options: ApplyOptions): Promise<void> {
  const { json, yes, dryRun, ifVersion } = options;
  const client = createClient();
  const { plan, request } = await planWithService(client, names, options);
  const lines = [
    ...comparisonLines(plan, options.dates !== undefined),
    ...serviceLines({ ...plan, refusal: undefined }),
  ];
  if (!json) printLines(lines);
  if (plan.refusal) throw new YakanError(plan.refusal.code, plan.refusal.text, plan.refusal.hint);

  const applies = !dryRun && plan.edited.length > 0;
  let { version } = request;
  if (applies) {
    if (!yes) await requireConsent(json ? lines : []);
    ({ version } = await client.call('units/apply', { ...request, version: ifVersion ?? version }));
  }
  if (json) printJson({ applied: applies, version, ...plan });
  else if (applies) printLines([say({ en: 'Applied.', ja: '適用しました。' })]);
  else if (plan.edited.length === 0)
    printLines([say({ en: 'Nothing to apply.', ja: '適用する変更はありません。' })]);
  else
    printLines([
      say({
        en: `Nothing was applied. The service is at version ${version}.`,
        ja: `適用はしていません。サービスのバージョンは ${version} です。`,
      }),
    ]);
}

/** `unshown` is the plan, if standard output has not had it. */
async function requireConsent(unshown: readonly string[]): Promise<void> {
  if (!process.stdin.isTTY || process.stdin.readableEnded) {
    throw new YakanError(
      'bad-argument',
      {
        en: 'Nothing was applied, because there is no terminal to ask on.',
        ja: '確認に使う端末がないため、何も適用しませんでした。',
      },
      { en: '--yes applies without asking.', ja: '確認せずに適用するには --yes を指定してください。' },
    );
  }
  writeNote([...unshown, `${say({ en: 'Apply this?', ja: '適用しますか?' })} (y/n) `].join('\n'));
  const reader = createInterface({ input: process.stdin, terminal: false });
  const answer = await reader[Symbol.asyncIterator]().next();
  reader.close();
  if (!answer.done && /^y(es)?$/i.test(answer.value.normalize('NFKC').trim())) return;
  throw new YakanError('bad-argument', { en: 'Nothing was applied.', ja: '何も適用しませんでした。' });
}
