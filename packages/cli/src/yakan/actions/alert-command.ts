import { Option } from 'commander';
import { collect, jsonOption, positiveInteger } from '../../arguments/common-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';
import { say } from '../../terminal/language.ts';
import type { AlertOptions } from './alerts.ts';
import type { HeartbeatOptions } from './heartbeat.ts';

export const alertCommand: Subcommand = {
  name: 'alert',
  summary: {
    en: 'Be told when a jobnet fails, is late or cannot run',
    ja: 'ジョブネットの異常終了・遅延・実行できない状態を通知します',
  },
  declare(command) {
    const name = say({ en: "The alert's name", ja: 'アラート名' });
    command
      .command('add')
      .description(
        say({
          en: 'Add an alert, and send it a test message',
          ja: 'アラートを追加し、テストメッセージを送信します',
        }),
      )
      .option(
        '--webhook <url>',
        say({
          en: 'Post JSON to this URL; - reads it from standard input',
          ja: 'この URL に JSON を送信します（- は URL を標準入力から読みます）',
        }),
      )
      .option(
        '--header <name:value>',
        say({ en: 'A header for the webhook; may be repeated', ja: 'Webhook のヘッダー（複数指定可）' }),
        collect,
      )
      .addOption(
        new Option(
          '--mail <address>',
          say({
            en: 'Mail this address; may be repeated',
            ja: 'このアドレスにメールを送信します（複数指定可）',
          }),
        )
          .argParser(collect)
          .conflicts(['webhook', 'header']),
      )
      .option('--name <name>', name)
      .option(
        '--unit <name>',
        say({
          en: 'Only this unit and those in it; may be repeated',
          ja: 'このユニットとその配下だけ（複数指定可）',
        }),
        collect,
      )
      .option(
        '--except-unit <name>',
        say({
          en: 'Not this unit or those in it; may be repeated',
          ja: 'このユニットとその配下を除きます（複数指定可）',
        }),
        collect,
      )
      .option(
        '--occasion <name>',
        say({
          en: 'Only this occasion, such as job-abnormal; may be repeated',
          ja: 'この契機だけ（例: job-abnormal、複数指定可）',
        }),
        collect,
      )
      .option(
        '--except-occasion <name>',
        say({ en: 'Not this occasion; may be repeated', ja: 'この契機を除きます（複数指定可）' }),
        collect,
      )
      .addOption(jsonOption())
      .action(async (options: AlertOptions) => (await import('./alerts.ts')).add(options));
    command
      .command('heartbeat')
      .description(
        say({
          en: 'Call a URL at intervals, so that an outside monitor notices when Yakan is silent; without one, show it',
          ja: 'URL を定期的に呼び出し、Yakan の停止を外部の監視に知らせます（省略時は設定を表示します）',
        }),
      )
      .argument(
        '[url]',
        say({
          en: 'It is called with GET; - reads it from standard input',
          ja: 'GET で呼び出す URL（- は標準入力から読みます）',
        }),
      )
      .option(
        '--every <seconds>',
        say({ en: 'The interval (default: 60)', ja: '間隔（秒。省略時は 60）' }),
        positiveInteger,
      )
      .option(
        '--header <name:value>',
        say({ en: 'A header; may be repeated', ja: 'ヘッダー（複数指定可）' }),
        collect,
      )
      .option('--remove', say({ en: 'End the heartbeat', ja: 'ハートビートを解除します' }))
      .addOption(jsonOption())
      .action(async (url: string | undefined, options: HeartbeatOptions) =>
        (await import('./heartbeat.ts')).heartbeat(url, options),
      );
    command
      .command('list')
      .description(say({ en: 'List the alerts', ja: 'アラートを一覧表示します' }))
      .addOption(jsonOption())
      .action(async (options: AlertOptions) => (await import('./alerts.ts')).list(options));
    command
      .command('remove')
      .description(say({ en: 'Remove an alert', ja: 'アラートを削除します' }))
      .argument('<name>', name)
      .action(async (alert: string) => (await import('./alerts.ts')).remove(alert));
    command
      .command('test')
      .description(
        say({
          en: 'Send a test message to one alert, or to all',
          ja: 'アラート（省略時はすべて）にテストメッセージを送信します',
        }),
      )
      .argument('[name]', name)
      .addOption(jsonOption())
      .action(async (alert: string | undefined, options: AlertOptions) =>
        (await import('./alerts.ts')).test(alert, options),
      );
  },
};
