import { type Status, YakanError } from '@yakan/core-model';
import { defineCommand } from '../../arguments/declaration.ts';
import { GENERATIONS, sharedOptions } from '../../arguments/shared-options.ts';
import { choice, integer, nonEmpty } from '../../arguments/values.ts';
import { operate } from './operating/operate.ts';

const FAIL = ['fail', 'fail-WR'] as const;
const ABNORMAL = ['abnormal', 'abnormal-WR'] as const;
const UNKNOWN = ['unknown', 'unknown-WR'] as const;
const UNEXEC = ['unexec', 'unexec-W'] as const;

/** The words of `-v`. Each covers the form that its status takes in a rerun after a warning. */
const CURRENT = {
  queuing: ['queuing'],
  running: ['running'],
  'exec-wait': ['exec-wait'],
  normal: ['normal'],
  fail: FAIL,
  warning: ['warning'],
  abnormal: ABNORMAL,
  unknown: UNKNOWN,
  unexec: UNEXEC,
  bypass: ['bypass'],
  abend: [...FAIL, ...ABNORMAL, 'kill', 'kill-WR', ...UNKNOWN, ...UNEXEC],
  noend: ['queuing', 'running'],
} as const satisfies Record<string, readonly Status[]>;

export default defineCommand({
  name: 'ajschgstat',
  group: 'running',
  summary: {
    en: 'Change the status of a job or a jobnet connector',
    ja: 'ジョブ、またはジョブネットコネクタの状態を変更します',
  },
  notes: [
    {
      en: 'Ending a running job lets its successors start and leaves its process alive; its real result is recorded beside the status. Changing a job that has ended starts nothing, and its jobnet stays abnormal while jobs behind it have not run. A job that is set to bypass stays out of reruns.',
      ja: '実行中のジョブを終了状態にすると後続が開始します。プロセスはそのまま動作し、実際の結果は状態とは別に記録されます。終了済みのジョブを変更しても後続は開始せず、未実行のジョブが残る間はジョブネットも異常検出終了のままです。bypass にしたジョブは再実行でも実行しません。',
    },
  ],
  options: {
    ...sharedOptions('F'),
    t: {
      value: choice('normal', 'fail', 'warning', 'abnormal', 'bypass', 'exit'),
      about: {
        en: "The new status; exit judges the code by the job's thresholds",
        ja: '変更後の状態。exit は終了コードをジョブのしきい値で判定します',
      },
    },
    v: {
      value: { ...choice(...(Object.keys(CURRENT) as (keyof typeof CURRENT)[])), name: 'status' },
      about: {
        en: `Only if the status is now: ${Object.keys(CURRENT).join(', ')}`,
        ja: `現在この状態の場合だけ変更します: ${Object.keys(CURRENT).join('、')}`,
      },
    },
    c: {
      value: integer('code', -(2 ** 31), 2 ** 31 - 1),
      about: { en: 'The new return code', ja: '変更後の終了コード' },
    },
    h: { value: nonEmpty('host'), about: { en: 'The new execution host name', ja: '変更後の実行ホスト名' } },
    ...sharedOptions('B', 'R', 'E', 'J', 'X'),
  },
  operands: GENERATIONS,
  examples: [
    {
      line: 'ajschgstat -t normal -v running /grp/net/load',
      about: { en: 'Go on without waiting for a job', ja: 'ジョブの終了を待たずに後続へ進める' },
    },
    {
      line: 'ajschgstat -t normal -v unknown -R /grp/net',
      about: {
        en: 'Accept every job whose result was lost',
        ja: '終了状態不明のジョブをすべて正常終了にする',
      },
    },
  ],
  async run(invocation) {
    const { t: to, v: current, c: code, h: agent } = invocation.options;
    if ((to ?? code ?? agent) === undefined) {
      throw new YakanError('bad-argument', {
        en: 'Say what to change, with -t, -c or -h.',
        ja: '変更する内容を -t、-c、-h のどれかで指定してください。',
      });
    }
    const onlyFrom = current && [...CURRENT[current]];
    await operate(invocation, (target) =>
      invocation.client.call('runs/change-status', { ...target, to, code, agent, onlyFrom }),
    );
  },
});
