import { oneLine } from '@yakan/system/text/one-line.ts';
import { defineCommand } from '../../arguments/declaration.ts';
import { requireOwnHost } from '../../arguments/own-host.ts';
import { MANAGER_HOST } from '../../arguments/shared-options.ts';
import { printLines } from '../../terminal/output.ts';

export default defineCommand({
  name: 'jbslistacl',
  group: 'base',
  summary: { en: "List the JP1 users' permission levels", ja: 'JP1 ユーザーの権限レベルを一覧表示します' },
  notes: [
    {
      en: 'Each user is a line of JP1_UserLevel: user:group=level,level:group=level. The service owner, who has every right, is not listed. It exits 2 for a wrong argument, 8 if the manager does not answer, and 16 on any other error.',
      ja: '各ユーザーを JP1_UserLevel の形式（ユーザー:資源グループ=権限,権限:資源グループ=権限）で出力します。すべての権限を持つサービス所有者は表示しません。終了コードは、引数の誤りは 2、マネージャーが応答しなければ 8、その他のエラーは 16 です。',
    },
  ],
  options: { h: MANAGER_HOST, s: MANAGER_HOST },
  failureExitCode: (code) => (code === 'bad-argument' ? 2 : code === 'not-running' ? 8 : 16),
  examples: [
    {
      line: 'jbslistacl > JP1_UserLevel',
      about: { en: 'Keep a copy of the rights', ja: '権限の控えを保存' },
    },
  ],
  async run({ options: { h, s }, client }) {
    requireOwnHost(s ?? h, s === undefined ? '-h' : '-s', process.env);
    const { users } = await client.call('users/list', {});
    printLines(
      users.map(({ name, grants }) => {
        const groups = [...new Set(grants.map(({ group }) => group))].map((group) => {
          const levels = grants.filter((grant) => grant.group === group).map(({ level }) => level);
          return `${group}=${levels.join(',')}`;
        });
        return oneLine([name, ...groups].join(':'));
      }),
    );
  },
});
