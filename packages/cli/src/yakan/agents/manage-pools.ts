import { createClient } from '@yakan/service/client/client.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines, printNote } from '../../terminal/output.ts';
import { formatTable } from '../../terminal/table.ts';

export async function printPoolToken(
  pool: string,
  { maxJobs, json }: { maxJobs?: number; json?: true },
): Promise<void> {
  const invitation = await createClient().call('pools/invite', { pool, maxJobs });
  if (json) {
    printJson(invitation);
    return;
  }
  printLines([invitation.token]);
  printNote(
    say({
      en: 'It replaces any earlier one, and works until it is revoked. On each host, give it to: yakan agent join URL --token-stdin',
      ja: '以前のトークンは無効になります。このトークンは取り消すまで使えます。各ホストで次のコマンドに渡してください: yakan agent join URL --token-stdin',
    }),
  );
}

export async function listPools({ json }: { json?: true }): Promise<void> {
  const list = await createClient().call('pools/list', {});
  if (json) {
    printJson(list);
    return;
  }
  const heading = say({
    en: 'POOL,MEMBERS,CONNECTED,MAX JOBS,TOKEN',
    ja: 'プール,メンバー数,接続中,多重度,トークン',
  });
  const rows = list.pools.map(({ name, members, maxJobs, joinable }) => [
    name,
    String(members.length),
    String(members.filter(({ connected }) => connected).length),
    String(maxJobs),
    say(joinable ? { en: 'valid', ja: '有効' } : { en: 'revoked', ja: '取り消し済み' }),
  ]);
  printLines(formatTable([heading.split(','), ...rows], { alignRight: [1, 2, 3] }));
}

export async function revokePool(pool: string): Promise<void> {
  await createClient().call('pools/revoke', { pool });
  printNote(
    say({
      en: `No more hosts can join ${pool}. Its members stay: \`yakan agent revoke\` ends one.`,
      ja: `${pool} には新しいホストが参加できなくなりました。参加済みのメンバーは \`yakan agent revoke\` で取り消せます。`,
    }),
  );
}

export async function deletePool(pool: string): Promise<void> {
  await createClient().call('pools/delete', { pool });
  printNote(
    say({
      en: `${pool} is deleted. Processes of jobs that were running on its members are not stopped by this.`,
      ja: `${pool} を削除しました。メンバーで実行中だったジョブのプロセスは、この操作では停止しません。`,
    }),
  );
}
