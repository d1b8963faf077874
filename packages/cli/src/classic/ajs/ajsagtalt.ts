import { YakanError } from '@yakan/core-model';
import { defineCommand } from '../../arguments/declaration.ts';
import { requireOwnHost } from '../../arguments/own-host.ts';
import { choice, nonEmpty } from '../../arguments/values.ts';
import { MEMBERS, SETTING_OPTIONS, TARGET_OPTIONS } from './agents/agent-options.ts';

export default defineCommand({
  name: 'ajsagtalt',
  group: 'agents',
  summary: {
    en: 'Change an execution agent or a group',
    ja: '実行エージェント、または実行エージェントグループを変更します',
  },
  notes: [
    {
      en: 'A job that has been given to a host stays there when -s names another.',
      ja: '-s で実行ホストを変更しても、すでにホストへ割り当てたジョブは移動しません。',
    },
  ],
  options: {
    ...TARGET_OPTIONS,
    ...SETTING_OPTIONS,
    l: {
      value: MEMBERS,
      about: { en: 'Add members to the group', ja: 'グループに実行エージェントを接続します' },
    },
    m: {
      value: MEMBERS,
      about: { en: 'Change the priorities of members', ja: '実行エージェントの優先順位を変更します' },
    },
    u: {
      value: nonEmpty('agent'),
      about: { en: 'Remove a member', ja: 'グループから実行エージェントを外します' },
    },
    e: {
      value: choice('u', 'm'),
      about: {
        en: 'Refused: a host is available when it is connected',
        ja: '指定できません（接続中のホストが利用可能です）',
      },
    },
  },
  exactlyOne: [['a', 'g']],
  requires: { s: ['a'], c: ['a'], e: ['a'], l: ['g'], m: ['g'], u: ['g'] },
  requiresOneOf: { a: ['s', 'c', 't', 'd', 'e'], g: ['t', 'd', 'l', 'm', 'u'] },
  examples: [
    {
      line: 'ajsagtalt -a ap1 -t h',
      about: {
        en: 'Keep jobs queued while a host is serviced',
        ja: 'ホストの保守中、ジョブをキューに留めます',
      },
    },
    {
      line: 'ajsagtalt -a @SYSTEM -c 00:00-00:00=20',
      about: {
        en: "Run 20 jobs at once on the manager's host",
        ja: 'マネージャーホストの実行多重度を 20 にします',
      },
    },
  ],
  async run({ options: { h, a, g, s, c, t, d, l, m, u, e }, client }) {
    requireOwnHost(h, '-h', process.env);
    if (e) throw noAvailability();
    const common = { restriction: t, description: d };
    if (a !== undefined) await client.call('agents/change', { ...common, name: a, host: s, bands: c });
    if (g === undefined) return;
    const remove = u === undefined ? undefined : [u];
    await client.call('agents/change-group', { ...common, name: g, add: l, reprioritize: m, remove });
  },
});

function noAvailability(): YakanError {
  return new YakanError(
    'bad-argument',
    {
      en: 'Yakan has no -e: agents connect to the manager, so one that is down delays no other.',
      ja: 'Yakan に -e はありません。エージェント側から接続するため、停止中のホストがほかの配信を遅らせることはありません。',
    },
    {
      en: 'To keep jobs from an agent, use -t i, -t h or -t b.',
      ja: 'ジョブの配信を止めるには -t i、-t h、-t b を使用してください。',
    },
  );
}
