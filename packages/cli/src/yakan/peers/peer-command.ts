import { collect, jsonOption } from '../../arguments/common-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';
import { say } from '../../terminal/language.ts';
import type { PeerOptions } from './manage-peers.ts';

export const peerCommand: Subcommand = {
  name: 'peer',
  summary: {
    en: 'Name the other managers that run remote jobnets',
    ja: 'リモートジョブネットを実行する他のマネージャーを設定します',
  },
  declare(command) {
    const name = say({ en: 'The name that rh gives', ja: 'rh に指定する名前' });
    command
      .command('add')
      .description(
        say({
          en: 'Add a peer, with the API token of a JP1_AJS_Manager there',
          ja: 'ピアを追加します。接続先の JP1_AJS_Manager ユーザーの API トークンが必要です',
        }),
      )
      .argument('<name>', name)
      .argument('<url>', say({ en: 'Such as https://osaka:22252', ja: '例: https://osaka:22252' }))
      .option(
        '--ca <file>',
        say({ en: "Its certificate, or its issuer's", ja: '接続先（または発行元）の証明書' }),
      )
      .option(
        '--service <name>',
        say({ en: 'Its scheduler service, if not the default', ja: '接続先のスケジューラーサービス' }),
      )
      .option(
        '--for <jp1-user>',
        say({
          en: "Who may use it besides the service owner; may be repeated, or '*'",
          ja: "サービスの所有者のほかに使用できる JP1 ユーザー（複数指定可、'*' はすべて）",
        }),
        collect,
      )
      .option('--replace', say({ en: 'Replace a peer that exists', ja: '既存のピアを置き換えます' }))
      .option(
        '--token-stdin',
        say({
          en: 'Read the token from standard input instead of asking for it',
          ja: 'トークンを対話入力ではなく標準入力から読み込みます',
        }),
      )
      .action(async (peer: string, url: string, options: PeerOptions) => {
        const { addPeer } = await import('./manage-peers.ts');
        await addPeer(peer, url, options);
      });
    command
      .command('list')
      .description(say({ en: 'Show the peers, without their tokens', ja: 'ピアの一覧を表示します' }))
      .addOption(jsonOption())
      .action(async ({ json }: { json?: true }) => {
        const { listPeers } = await import('./manage-peers.ts');
        listPeers(json === true);
      });
    command
      .command('remove')
      .description(say({ en: 'Remove a peer', ja: 'ピアを削除します' }))
      .argument('<name>', name)
      .action(async (peer: string) => {
        const { removePeer } = await import('./manage-peers.ts');
        removePeer(peer);
      });
  },
};
