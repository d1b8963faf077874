import type { OutputFile, Priority } from '@yakan/core-model';
import { defineCommand } from '../../arguments/declaration.ts';
import { printLines } from '../../terminal/output.ts';
import { scopeOf } from './queues/queue-options.ts';
import { SUBMIT_OPTIONS } from './queues/submit-options.ts';

const ON_RESTART = { q: 'keep', h: 'hold', d: 'discard' } as const;

export default defineCommand({
  name: 'jpqjobsub',
  group: 'submit-jobs',
  summary: {
    en: 'Submit a job to a queue, and print its number',
    ja: 'サブミットジョブを登録し、ジョブ番号を出力します',
  },
  notes: [
    {
      en: 'It returns as soon as the job is stored. Relative file names start from the work path.',
      ja: 'ジョブが登録された時点で終了します。相対パスのファイル名は作業用パスが基準です。',
    },
  ],
  options: SUBMIT_OPTIONS,
  exactlyOne: [['q', 'ah']],
  exclusive: [
    ['so', 'son', 'soa'],
    ['se', 'sen', 'sea'],
  ],
  examples: [
    {
      line: 'jpqjobsub -q night -sc /opt/batch/load.sh -arg 2027-05-01 -res ledger',
      about: {
        en: 'Run a script once no other job holds the resource',
        ja: 'リソースを占有してスクリプトを実行',
      },
    },
  ],
  async run({ options, client }) {
    const { queue, agent = '' } = scopeOf(options);
    const { number } = await client.call('queued-jobs/submit', {
      to: queue === undefined ? { agent } : { queue },
      command: {
        script: options.sc,
        parameters: options.arg,
        workPath: options.w,
        environmentFile: options.ev,
        environment: [...options.env],
        stdin: options.si,
        stdout: outputFile(options.so ?? options.son, options.soa),
        stderr: outputFile(options.se ?? options.sen, options.sea),
      },
      transfers: [
        ...options.t.map((file) => ({ ...file, keep: true })),
        ...options.td.map((file) => ({ ...file, keep: false })),
      ],
      name: options.jn,
      osUser: options.eu,
      shell: options.shl,
      priority: options.pr as Priority | undefined,
      resource: options.res,
      start: options.st,
      timeoutMinutes: options.el,
      held: options.h,
      onRestart: options.rs && ON_RESTART[options.rs],
    });
    printLines([String(number)]);
  },
});

function outputFile(overwritten: string | undefined, appended: string | undefined): OutputFile | undefined {
  const path = overwritten ?? appended;
  return path === undefined ? undefined : { path, append: appended !== undefined };
}
