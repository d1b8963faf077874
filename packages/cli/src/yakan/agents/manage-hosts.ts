import { createClient } from '@yakan/service/client/client.ts';
import { HOST_STATES } from '../../terminal/host-states.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines, printNote } from '../../terminal/output.ts';
import { formatTable } from '../../terminal/table.ts';
import { toTheSecond } from '../../terminal/times.ts';

export async function printToken(
  host: string,
  { minutes, json }: { minutes?: number; json?: true },
): Promise<void> {
  const invitation = await createClient().call('hosts/invite', { host, minutes });
  if (json) {
    printJson(invitation);
    return;
  }
  printLines([invitation.token]);
  const until = toTheSecond(invitation.expiresAt);
  printNote(
    say({
      en: `It works once, until ${until}. On ${host}, give it to: yakan agent join URL --token-stdin`,
      ja: `${until} まで 1 回だけ使えます。${host} で次のコマンドに渡してください: yakan agent join URL --token-stdin`,
    }),
  );
}

export async function listHosts({ json }: { json?: true }): Promise<void> {
  const list = await createClient().call('hosts/list', {});
  if (json) {
    printJson(list);
    return;
  }
  const heading = say({
    en: 'HOST,STATE,RUNNING,QUEUED,LAST HEARD,AGENTS',
    ja: 'ホスト,状態,実行中,キューイング,最終通信,実行エージェント',
  });
  const rows = list.hosts.map(({ name, state, running, queued, lastHeardAt, agents }) => [
    name,
    say(HOST_STATES[state]),
    String(running),
    String(queued),
    lastHeardAt === null ? '-' : toTheSecond(lastHeardAt),
    agents.join(',') || '-',
  ]);
  printLines(formatTable([heading.split(','), ...rows], { alignRight: [2, 3] }));
}

export async function revokeHost(host: string): Promise<void> {
  await createClient().call('hosts/revoke', { host });
  printNote(
    say({
      en: `${host} is revoked. Processes of jobs that were running there are not stopped by this.`,
      ja: `${host} の登録を取り消しました。実行中だったジョブのプロセスは、この操作では停止しません。`,
    }),
  );
}
