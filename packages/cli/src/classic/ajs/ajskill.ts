import { defineCommand } from '../../arguments/declaration.ts';
import { GENERATIONS, sharedOptions } from '../../arguments/shared-options.ts';
import { operate } from './operating/operate.ts';

export default defineCommand({
  name: 'ajskill',
  group: 'running',
  summary: {
    en: 'Kill a running job or root jobnet',
    ja: '実行中のジョブ、またはルートジョブネットを強制終了します',
  },
  notes: [
    {
      en: "A job's whole process group is killed. The command may return before the status has changed.",
      ja: 'ジョブのプロセスグループ全体を強制終了します。状態が変わる前にコマンドが終了することがあります。',
    },
  ],
  options: sharedOptions('F', 'B', 'R', 'E', 'T', 'J', 'X'),
  operands: GENERATIONS,
  examples: [
    {
      line: 'ajskill /grp/net/load',
      about: { en: 'One job; the others go on', ja: 'ジョブ 1 件だけを強制終了（ほかのジョブは続行）' },
    },
    {
      line: 'ajskill -R /grp',
      about: {
        en: 'Every running root jobnet in a group',
        ja: 'ジョブグループ配下で実行中のすべてのルートジョブネット',
      },
    },
  ],
  async run(invocation) {
    await operate(invocation, (target) => invocation.client.call('runs/kill', target));
  },
});
