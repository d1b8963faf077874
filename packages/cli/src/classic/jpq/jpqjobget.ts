import { open } from 'node:fs/promises';
import { writingTo } from '@yakan/system/files/whole-file.ts';
import { defineCommand } from '../../arguments/declaration.ts';
import { sharedOptions } from '../../arguments/shared-options.ts';
import { nonEmpty } from '../../arguments/values.ts';
import { copyAttempt } from '../../terminal/job-output/copy-attempt.ts';
import type { KeptStream } from '../../terminal/job-output/kept-stream.ts';
import { printJson } from '../../terminal/output.ts';
import { printJob } from './queues/print-jobs.ts';
import { JOB_OPTIONS, scopeOf } from './queues/queue-options.ts';

const NO_EFFECT = {
  about: {
    en: 'Accepted with a warning; it has no effect',
    ja: '指定しても効果はありません（警告を出力します）',
  },
};

export default defineCommand({
  name: 'jpqjobget',
  group: 'submit-jobs',
  summary: {
    en: 'Show a submit job or a QUEUE job, and fetch its output',
    ja: 'サブミットジョブ・QUEUE ジョブの情報と出力を取得します',
  },
  options: {
    ...JOB_OPTIONS,
    oso: {
      value: nonEmpty('file'),
      about: { en: 'Copy its standard output to this file', ja: '標準出力の複写先' },
    },
    ose: {
      value: nonEmpty('file'),
      about: { en: 'Copy its standard error to this file', ja: '標準エラー出力の複写先' },
    },
    di: NO_EFFECT,
    cc: NO_EFFECT,
    ea: NO_EFFECT,
    ...sharedOptions('json'),
  },
  exclusive: [['q', 'ah']],
  examples: [
    {
      line: 'jpqjobget -j 12345 -oso out.txt',
      about: {
        en: "A job's state, and its output in a file",
        ja: 'ジョブの情報を表示し、標準出力をファイルに複写',
      },
    },
  ],
  async run({ options, client, warn }) {
    for (const name of (['di', 'cc', 'ea'] as const).filter((each) => options[each]))
      warn({ en: `The option -${name} has no effect.`, ja: `オプション -${name} は効果がありません。` });
    const which = { ...scopeOf(options), number: options.j };
    // Asked first: if this says that the job has ended, the copies are complete.
    const job = await client.call('queued-jobs/get', which);
    for (const [stream, file] of [
      ['stdout', options.oso],
      ['stderr', options.ose],
    ] as const) {
      if (file === undefined) continue;
      await copyTo(file, stream === 'stderr' && file === options.oso ? 'a' : 'w', async (offset, limit) => {
        const { base64, ...piece } = await client.call('queued-jobs/output', {
          ...which,
          stream,
          offset,
          limit,
        });
        return { ...piece, bytes: Buffer.from(base64, 'base64') };
      });
    }
    if (options.json) printJson(job);
    else printJob(job);
  },
});

function copyTo(file: string, flags: 'a' | 'w', read: KeptStream): Promise<void> {
  return writingTo(file, async () => {
    const handle = await open(file, flags);
    await copyAttempt([{ read, write: (bytes) => handle.writeFile(bytes) }], {}).finally(() =>
      handle.close(),
    );
  });
}
