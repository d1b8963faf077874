import { type Day, formatDay, ROOT_PATH, YakanError } from '@yakan/core-model';
import { createClient } from '@yakan/service/client/client.ts';
import { readUnitOperand } from '../../arguments/unit-operand.ts';
import { writeTo } from '../../terminal/job-output/copy-attempt.ts';
import { say } from '../../terminal/language.ts';
import { outputClosed, printNote } from '../../terminal/output.ts';
import { csvHeading, csvOf, type PastRun, tableOf } from './history-lines.ts';

export interface HistoryOptions {
  readonly from?: Day;
  readonly to?: Day;
  readonly jobs?: true;
  readonly service?: string;
  readonly json?: true;
  readonly csv?: true;
}

/** The text before, of and after the pages. */
interface Form {
  readonly head: () => string;
  readonly page: (runs: readonly PastRun[], isFirst: boolean) => string;
  readonly foot: string;
}

const FORMS = {
  table: { head: () => '', page: (runs, isFirst) => (isFirst ? '' : '\n') + tableOf(runs), foot: '' },
  csv: { head: csvHeading, page: csvOf, foot: '' },
  json: {
    head: () => '{"runs": [',
    page: (runs, isFirst) => (isFirst ? '' : ',') + runs.map((run) => `\n  ${JSON.stringify(run)}`).join(),
    foot: '\n]}\n',
  },
} satisfies Record<string, Form>;

/** Each page is written before the next is asked for, so a period of any length takes the same memory. */
export async function history(operand: string | undefined, options: HistoryOptions): Promise<void> {
  const [from, to] = [options.from, options.to].map((day) =>
    day === undefined ? undefined : formatDay(day),
  );
  if (from !== undefined && to !== undefined && from > to) {
    throw new YakanError('bad-argument', {
      en: `--from ${from} is after --to ${to}.`,
      ja: `--from ${from} が --to ${to} より後です。`,
    });
  }
  const { service, unit } = readUnitOperand(operand ?? ROOT_PATH, false, { F: options.service }, process.env);
  const form: Form = FORMS[options.json ? 'json' : options.csv ? 'csv' : 'table'];
  const client = createClient();
  const request = { service, unit, from, to, jobs: options.jobs };
  let count = 0;
  let after: number | undefined;
  do {
    const { runs, keptFrom, later } = await client.call('history/runs', { ...request, after });
    if (after === undefined && (from ?? to ?? keptFrom) < keptFrom) noteLimit(keptFrom);
    const head = after === undefined ? form.head() : '';
    await writeTo(process.stdout, head + (runs.length > 0 ? form.page(runs, count === 0) : ''));
    count += runs.length;
    after = later ?? undefined;
  } while (after !== undefined && !outputClosed.aborted);
  if (!outputClosed.aborted) await writeTo(process.stdout, form.foot);
  if (count === 0 && form === FORMS.table)
    printNote(say({ en: 'No run matches.', ja: '該当する実行はありません。' }));
}

function noteLimit(keptFrom: string): void {
  printNote(
    say({
      en: `The ledger keeps no run before ${keptFrom} (YAKAN_HISTORY_DAYS).`,
      ja: `${keptFrom} より前の実行記録は保存されていません（YAKAN_HISTORY_DAYS）。`,
    }),
  );
}
