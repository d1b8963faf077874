import { defineCommand } from '../../arguments/declaration.ts';
import { requireOwnHost } from '../../arguments/own-host.ts';
import { TARGET_OPTIONS, targetOf } from './agents/agent-options.ts';

export default defineCommand({
  name: 'ajsagtdel',
  group: 'agents',
  summary: {
    en: 'Delete an execution agent or a group',
    ja: '実行エージェント、または実行エージェントグループを削除します',
  },
  notes: [
    {
      en: 'One that has queued or running jobs is refused. A deleted agent leaves its groups, and its host stays joined.',
      ja: 'キューイング中または実行中のジョブがあると削除できません。削除した実行エージェントはグループから外れますが、ホストの登録は残ります。',
    },
  ],
  options: TARGET_OPTIONS,
  exactlyOne: [['a', 'g']],
  examples: [
    { line: 'ajsagtdel -a ap1', about: { en: 'Delete an agent', ja: '実行エージェントを削除します' } },
  ],
  async run({ options, client }) {
    requireOwnHost(options.h, '-h', process.env);
    await client.call('agents/delete', targetOf(options));
  },
});
