import { defineCommand } from '../../arguments/declaration.ts';
import { requireOwnHost } from '../../arguments/own-host.ts';
import { sharedOptions } from '../../arguments/shared-options.ts';
import { printJson, printLines } from '../../terminal/output.ts';
import { TARGET_OPTIONS, targetOf } from './agents/agent-options.ts';
import { agentTables } from './agents/agent-table.ts';

export default defineCommand({
  name: 'ajsagtshow',
  group: 'agents',
  summary: {
    en: 'Show execution agents and groups',
    ja: '実行エージェントと実行エージェントグループの状態を出力します',
  },
  notes: [
    {
      en: "The layout is Yakan's own. Scripts should use --json.",
      ja: '出力形式は Yakan 独自のものです。スクリプトでは --json を使用してください。',
    },
  ],
  options: {
    ...TARGET_OPTIONS,
    l: { about: { en: 'All agents and groups', ja: 'すべての実行エージェントとグループを出力します' } },
    n: { about: { en: 'Only their names', ja: 'すべての名前だけを出力します' } },
    ...sharedOptions('json'),
  },
  exactlyOne: [['a', 'g', 'l', 'n']],
  examples: [
    {
      line: 'ajsagtshow -l',
      about: { en: 'Every agent, with its jobs', ja: 'すべての実行エージェントとジョブ数' },
    },
  ],
  async run({ options, client }) {
    requireOwnHost(options.h, '-h', process.env);
    const list = await client.call('agents/list', options.l || options.n ? {} : { only: targetOf(options) });
    if (options.json) printJson(list);
    else printLines(options.n ? [...list.agents, ...list.groups].map(({ name }) => name) : agentTables(list));
  },
});
