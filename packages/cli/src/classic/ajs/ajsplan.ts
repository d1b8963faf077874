import { waitForRun } from '@yakan/service/client/wait-for-run.ts';
import { callerZone } from '@yakan/service/settings/time-zone.ts';
import { defineCommand } from '../../arguments/declaration.ts';
import { GENERATIONS } from '../../arguments/shared-options.ts';
import { operate } from './operating/operate.ts';
import { planChangeOf } from './operating/plan-change.ts';
import { PLAN_OPTIONS } from './operating/plan-options.ts';
import { reportWait } from './registration/report-wait.ts';

export default defineCommand({
  name: 'ajsplan',
  group: 'running',
  summary: {
    en: 'Change one run: move, cancel, hold or release it',
    ja: '実行予定を一時的に変更します（日時変更、実行中止、保留、保留解除など）',
  },
  notes: [
    {
      en: 'Bringing a root jobnet forward adds a run, unless -p is given, and says so on standard error. A time that has passed is refused: 03:00 in the night after the execution date is 27:00. A new start, a cancellation or a hold of a root jobnet means its next run, even while another is running.',
      ja: 'ルートジョブネットの開始を早めると、-p を指定しない限り実行予定が追加され、標準エラー出力に表示されます。過ぎた時刻は指定できません（実行日の翌日の 03:00 は 27:00 です）。ルートジョブネットの日時変更、実行中止、保留は、実行中の世代があっても次回の予定が対象です。',
    },
  ],
  options: PLAN_OPTIONS,
  exclusive: [['h', 'r']],
  excludes: {
    d: ['b', 'c', 'q', 'u'],
    t: ['b', 'c', 'q', 'u'],
    b: ['q', 'u'],
    c: ['q', 'u'],
    q: ['u'],
    j: ['m', 'k'],
    p: ['u', 'w'],
  },
  requires: { w: ['q'], xw: ['xn'], xn: ['xw'], m: ['k'], k: ['m'] },
  requiresOneOf: { i: ['d', 't', 'b', 'c', 'q'] },
  operands: GENERATIONS,
  examples: [
    { line: 'ajsplan -r /grp/net', about: { en: 'Release a hold', ja: '保留を解除' } },
    {
      line: 'ajsplan -t 25:30 -p /grp/net',
      about: { en: 'Move the next run to 01:30 that night', ja: '次回の開始をその夜の 1:30 に変更' },
    },
    {
      line: 'ajsplan -p /grp/net/report',
      about: {
        en: 'Leave a job out once; its successors run',
        ja: 'ジョブを 1 回だけ実行中止（後続は実行されます）',
      },
    },
  ],
  async run(invocation) {
    const { options, client, unitNamed, each } = invocation;
    const change = planChangeOf(options, (name) => unitNamed(name).unit);
    const zone = callerZone();
    const changed = await operate(invocation, (target) =>
      client.call('plans/change', { ...target, change, zone }),
    );
    if (!options.w) return;
    // All at once: retention may delete a generation that has ended while another is waited for.
    await Promise.all(
      changed.map(({ service, done: { path, execId } }) =>
        each(execId ? [execId] : [], async (id) => {
          reportWait({ path, execId: id }, await waitForRun(client, { service, execId: id }), false);
        }),
      ),
    );
  },
});
