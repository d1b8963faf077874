import { defineCommand } from '../../arguments/declaration.ts';
import { requireOwnHost } from '../../arguments/own-host.ts';
import { nonEmpty } from '../../arguments/values.ts';
import { MEMBERS, SETTING_OPTIONS, TARGET_OPTIONS } from './agents/agent-options.ts';

export default defineCommand({
  name: 'ajsagtadd',
  group: 'agents',
  summary: {
    en: 'Add execution agents or groups of them',
    ja: '実行エージェント、または実行エージェントグループを追加します',
  },
  notes: [
    {
      en: 'Unless told otherwise, an agent is effective and runs 5 jobs at once on the host of its own name.',
      ja: '省略時は、状態は有効、ジョブ実行多重度は 5、実行ホストは実行エージェントと同じ名前のホストです。',
    },
  ],
  options: {
    ...TARGET_OPTIONS,
    f: {
      value: nonEmpty('file'),
      about: {
        en: 'Add the agents and groups of a CSV file',
        ja: 'CSV ファイルの実行エージェントとグループを追加します',
      },
    },
    ...SETTING_OPTIONS,
    l: {
      value: MEMBERS,
      about: {
        en: 'The members of the group, with priorities from 1 to 16 (the highest, and the default)',
        ja: 'グループに接続する実行エージェントと優先順位（1〜16。省略時は最も高い 16）',
      },
    },
    i: { about: { en: 'Go on after a line that is refused', ja: 'エラーになった行があっても続行します' } },
  },
  exactlyOne: [['a', 'g', 'f']],
  requires: { s: ['a'], c: ['a'], l: ['g'], i: ['f'] },
  excludes: { f: ['t', 'd'] },
  examples: [
    {
      line: 'ajsagtadd -a night -s ap1 -c 08:00-20:00=2,20:00-08:00=10',
      about: {
        en: 'An agent that runs more jobs at night',
        ja: '夜間の実行多重度を高くした実行エージェント',
      },
    },
    {
      line: 'ajsagtadd -g ap -l ap1,ap2,spare:1',
      about: {
        en: 'A group that uses its spare only when the others are full',
        ja: 'ほかに空きがないときだけ spare を使うグループ',
      },
    },
  ],
  async run({ options: { h, a, g, f, s, c, l, t, d, i }, client, each }) {
    requireOwnHost(h, '-h', process.env);
    const common = { restriction: t, description: d };
    if (a !== undefined) await client.call('agents/add', { ...common, name: a, host: s, bands: c });
    if (g !== undefined) await client.call('agents/add-group', { ...common, name: g, members: l });
    if (f === undefined) return;

    const { definitionIn, located, readAgentFile } = await import('./agents/agent-file.ts');
    const lines = await readAgentFile(f);
    const add = async (line: (typeof lines)[number]): Promise<void> => {
      try {
        const { kind, request } = definitionIn(line);
        await client.call(kind === 'agent' ? 'agents/add' : 'agents/add-group', request);
      } catch (error) {
        throw located(line.place, error);
      }
    };
    if (i) await each(lines, add);
    else for (const line of lines) await add(line);
  },
});
