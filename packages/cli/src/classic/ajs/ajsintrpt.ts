import { defineCommand } from '../../arguments/declaration.ts';
import { GENERATIONS, sharedOptions } from '../../arguments/shared-options.ts';
import { operate } from './operating/operate.ts';

export default defineCommand({
  name: 'ajsintrpt',
  group: 'running',
  summary: {
    en: 'Interrupt a root jobnet: running jobs finish, and nothing more starts',
    ja: 'ルートジョブネットを中断します（実行中のジョブは続行し、新しいジョブは開始しません）',
  },
  options: sharedOptions('F', 'B', 'R', 'E', 'T', 'X'),
  operands: { ...GENERATIONS, name: 'jobnet' },
  examples: [
    {
      line: 'ajsintrpt /grp/net',
      about: {
        en: 'Interrupt it; `ajsrerun /grp/net` resumes it',
        ja: '中断（`ajsrerun /grp/net` で再開できます）',
      },
    },
  ],
  async run(invocation) {
    await operate(invocation, (target) => invocation.client.call('runs/interrupt', target));
  },
});
