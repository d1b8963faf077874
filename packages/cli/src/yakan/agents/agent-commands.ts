import { Option } from 'commander';
import { jsonOption } from '../../arguments/common-options.ts';
import { wholeNumber } from '../../arguments/run-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';
import { say } from '../../terminal/language.ts';

const HOST = { en: "The host's name", ja: 'ホストの名前' };

export const agentCommand: Subcommand = {
  name: 'agent',
  summary: {
    en: "Run a manager's jobs on this host, or manage the hosts that do",
    ja: 'マネージャーのジョブをこのホストで実行します。またはそのようなホストを管理します',
  },
  declare(command) {
    command
      .command('token')
      .description(
        say({
          en: 'On the manager: print a token with which one host can join, once',
          ja: 'マネージャー側: ホストの参加に 1 回だけ使えるトークンを出力します',
        }),
      )
      .argument('<host>', say(HOST))
      .option(
        '--minutes <n>',
        say({ en: 'How long it is valid (default: 60)', ja: '有効期間（分。省略時は 60）' }),
        wholeNumber('--minutes', 1),
      )
      .addOption(jsonOption())
      .action(async (host: string, options: { minutes?: number; json?: true }) => {
        const { printToken } = await import('./manage-hosts.ts');
        await printToken(host, options);
      });
    command
      .command('jobs')
      .description(
        say({
          en: 'On the manager: list the jobs that run on an execution agent or wait for it',
          ja: 'マネージャー側: 実行エージェントで実行中・待機中のジョブを一覧表示します',
        }),
      )
      .argument('<name>', say({ en: 'An execution agent or a group', ja: '実行エージェントまたはグループ' }))
      .addOption(jsonOption())
      .action(async (name: string, options: { json?: true }) => {
        const { listAgentJobs } = await import('./list-agent-jobs.ts');
        await listAgentJobs(name, options);
      });
    command
      .command('join')
      .description(
        say({
          en: 'On a host: exchange a token for a credential of its own',
          ja: 'ホスト側: トークンを、このホスト専用の資格情報と引き換えます',
        }),
      )
      .argument(
        '<url>',
        say({
          en: 'The manager, as in https://batch01:22252, and its standbys after commas',
          ja: 'マネージャー（例: https://batch01:22252）。待機系はコンマで区切って続けます',
        }),
      )
      .addOption(
        new Option(
          '--token-stdin',
          say({ en: 'Read the token from standard input', ja: 'トークンを標準入力から読み込みます' }),
        ).makeOptionMandatory(),
      )
      .action(async (url: string) => {
        const { joinManager } = await import('./join-manager.ts');
        await joinManager(url);
      });
    command
      .command('run', { isDefault: true })
      .description(
        say({
          en: 'On a host that has joined: run jobs, in the foreground. `yakan agent` alone does this',
          ja: '参加済みのホスト側: フォアグラウンドでジョブを実行します。`yakan agent` だけでも同じです',
        }),
      )
      .action(async () => {
        const { runAgent } = await import('./run-agent.ts');
        await runAgent();
      });
    command
      .command('leave')
      .description(
        say({
          en: 'On a member of a pool: leave it now, before the machine is shut down',
          ja: 'プールのメンバー側: マシンの停止前に、すぐにプールから外れます',
        }),
      )
      .action(async () => {
        const { leavePool } = await import('./leave-pool.ts');
        await leavePool();
      });
    command
      .command('list')
      .description(
        say({
          en: 'On the manager: list the hosts, and whether they are connected',
          ja: 'マネージャー側: ホストとその接続状態を一覧表示します',
        }),
      )
      .addOption(jsonOption())
      .action(async (options: { json?: true }) => {
        const { listHosts } = await import('./manage-hosts.ts');
        await listHosts(options);
      });
    command
      .command('revoke')
      .description(
        say({
          en: "On the manager: end a host's credential, and give up its jobs",
          ja: 'マネージャー側: ホストの資格情報を無効にし、そのジョブを打ち切ります',
        }),
      )
      .argument('<host>', say(HOST))
      .action(async (host: string) => {
        const { revokeHost } = await import('./manage-hosts.ts');
        await revokeHost(host);
      });
  },
};

export const certificateCommand: Subcommand = {
  name: 'certificate',
  summary: {
    en: "Make the manager's TLS certificate, so that other hosts can connect",
    ja: 'ほかのホストから接続できるように、マネージャーの TLS 証明書を作成します',
  },
  declare(command) {
    command
      .argument(
        '[name...]',
        say({
          en: "DNS names and IP addresses by which it is reached, beside this host's name and loopback",
          ja: '接続に使う DNS 名と IP アドレス（このホストの名前とループバックは常に含まれます）',
        }),
      )
      .option(
        '--replace',
        say({
          en: 'Replace the one there is. Every host must then join again',
          ja: '既存の証明書を置き換えます。すべてのホストで再参加が必要になります',
        }),
      )
      .action(async (names: string[], options: { replace?: true }) => {
        const { makeCertificate } = await import('./make-certificate.ts');
        await makeCertificate(names, options);
      });
  },
};
