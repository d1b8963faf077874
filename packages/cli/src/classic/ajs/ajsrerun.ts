import { defineCommand } from '../../arguments/declaration.ts';
import { GENERATIONS, sharedOptions } from '../../arguments/shared-options.ts';
import { integer } from '../../arguments/values.ts';
import { chosen, operate } from './operating/operate.ts';

/** That `-f`, `-p` and `-e` go to these three modes in this order is Yakan's reading. */
const MODES = {
  t: 'top',
  s: 'abnormal-jobnet',
  n: 'abnormal-next',
  a: 'abnormal-job',
  w: 'warning',
  f: 'from',
  p: 'next',
  e: 'only',
} as const;

export default defineCommand({
  name: 'ajsrerun',
  group: 'running',
  summary: { en: 'Rerun a jobnet or a part of it', ja: 'ジョブネット、またはその一部を再実行します' },
  notes: [
    {
      en: 'The rerun stays in its generation and starts at once; the command does not wait for it. Without a mode, a root jobnet is rerun as with -a, and a unit within one as with -f.',
      ja: '同じ世代の中で直ちに再実行します。終了は待ちません。方法を省略すると、ルートジョブネットは -a、配下のユニットは -f として扱います。',
    },
  ],
  options: {
    ...sharedOptions('F', 'B'),
    t: { about: { en: 'A root jobnet, from the top', ja: 'ルートジョブネットを先頭から再実行します' } },
    s: {
      about: {
        en: 'A root jobnet, from the top of each jobnet that directly holds a failed job',
        ja: '異常終了したジョブを直下に持つジョブネットの先頭から再実行します',
      },
    },
    n: {
      about: {
        en: 'A root jobnet, from after its failed jobs',
        ja: '異常終了したジョブの次から再実行します',
      },
    },
    a: {
      about: {
        en: 'A root jobnet, from its failed jobs and those that have not run',
        ja: '異常終了したジョブと未実行のジョブから再実行します',
      },
    },
    w: {
      about: {
        en: 'Only those jobs of a root jobnet that ended with a warning',
        ja: '警告終了したジョブだけを再実行します',
      },
    },
    f: { about: { en: 'This unit and what follows it', ja: '指定したユニットから再実行します' } },
    p: { about: { en: 'What follows this unit', ja: '指定したユニットの次から再実行します' } },
    e: { about: { en: 'This unit alone', ja: '指定したユニットだけを再実行します' } },
    h: { about: { en: 'Hold the units that it starts at', ja: '再実行を開始するユニットを保留します' } },
    c: {
      about: {
        en: 'Turn their failed predecessors into warnings',
        ja: '異常終了している先行ユニットを警告終了に変更します',
      },
    },
    rr: {
      about: {
        en: 'Retry the rerun jobs automatically if they fail',
        ja: '再実行したジョブが異常終了した場合に自動リトライします',
      },
    },
    rn: {
      value: integer('count', 1, 12),
      about: {
        en: "The most retries (default: the job's own, else 1)",
        ja: '最大リトライ回数（省略時はジョブの定義、なければ 1）',
      },
    },
    ri: {
      value: integer('minutes', 1, 10),
      about: {
        en: "The retry interval (default: the job's own, else 1)",
        ja: 'リトライ間隔（省略時はジョブの定義、なければ 1）',
      },
    },
    ...sharedOptions('R', 'E', 'T', 'N', 'J', 'X'),
  },
  exclusive: [['t', 's', 'n', 'a', 'w', 'f', 'p', 'e']],
  excludes: { h: ['p'] },
  requires: { rn: ['rr'], ri: ['rr'] },
  operands: GENERATIONS,
  examples: [
    {
      line: 'ajsrerun /grp/net',
      about: { en: 'Go on from the failed jobs', ja: '異常終了したジョブから再実行' },
    },
    {
      line: 'ajsrerun -e /grp/net/load:@A101',
      about: { en: 'One job of one generation', ja: '指定した世代のジョブ 1 件だけを再実行' },
    },
  ],
  async run(invocation) {
    const { options, client } = invocation;
    await operate(invocation, (target) =>
      client.call('runs/rerun', {
        ...target,
        mode: chosen(options, MODES),
        hold: options.h || undefined,
        excusePredecessors: options.c || undefined,
        retry: options.rr ? { count: options.rn, intervalMinutes: options.ri } : undefined,
      }),
    );
  },
});
