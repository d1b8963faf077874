import { Option } from 'commander';
import { encodingOption, jsonOption } from '../../arguments/common-options.ts';
import {
  addDuration,
  addFailure,
  dateOption,
  hoursOption,
  maxJobsOption,
  serviceOption,
  zoneOption,
} from '../../arguments/date-options.ts';
import { addMacro } from '../../arguments/run-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';
import { say } from '../../terminal/language.ts';
import type { RehearseOptions } from './script-of.ts';

export const rehearseCommand: Subcommand = {
  name: 'rehearse',
  summary: {
    en: 'Play the schedules of a period on a virtual clock. Starts no job, and needs no service',
    ja: '期間内のスケジュールを仮想の時計でリハーサルします。ジョブは起動せず、サービスの起動も不要です',
  },
  declare(command) {
    command
      .argument(
        '[file...]',
        say({ en: 'Definition files; - is standard input', ja: '定義ファイル（- は標準入力）' }),
      )
      .addOption(
        dateOption('--from', { en: 'The first execution date', ja: '最初の実行日' }).makeOptionMandatory(),
      )
      .addOption(
        dateOption('--to', { en: 'The last execution date', ja: '最後の実行日' }).makeOptionMandatory(),
      )
      .option(
        '--fail <path[=code]>',
        say({
          en: 'This job fails (default code: one that makes it abnormal). May be repeated',
          ja: 'このジョブを失敗させます（終了コードの省略時は異常終了になる値）。複数指定できます',
        }),
        addFailure,
      )
      .option(
        '--takes <path=duration>',
        say({
          en: 'This job takes so long: 90s, 20m or 3h (default: 1s). May be repeated',
          ja: 'ジョブの所要時間（90s、20m、3h など。省略時は 1s）。複数指定できます',
        }),
        addDuration,
      )
      .option(
        '--macro <name=value>',
        say({
          en: 'Set a macro variable, as in AJS2MODE=full. May be repeated',
          ja: 'マクロ変数を設定します（例: AJS2MODE=full）。複数指定できます',
        }),
        addMacro,
      )
      .addOption(maxJobsOption())
      .addOption(zoneOption())
      .addOption(hoursOption())
      .addOption(encodingOption())
      .addOption(
        new Option(
          '--registered',
          say({
            en: 'In place of files: what the running service has registered, with durations from its history',
            ja: 'ファイルの代わりに、稼働中のサービスの実行登録を、実績の所要時間でリハーサルします',
          }),
        ).conflicts(['tz', 'hours', 'encoding']),
      )
      .addOption(serviceOption())
      .addOption(
        dateOption('--night', {
          en: 'The execution date of the timeline (default: the first with trouble, else the busiest)',
          ja: 'タイムラインを表示する実行日（省略時は問題のある最初の日、なければジョブが最も多い日）',
        }).conflicts(['json', 'ics']),
      )
      .addOption(
        new Option(
          '--ics',
          say({ en: 'Print the runs as iCalendar', ja: 'iCalendar 形式で出力します' }),
        ).conflicts('json'),
      )
      .addOption(jsonOption())
      .action(async (files: string[], options: RehearseOptions) => {
        const { rehearse } = await import('./rehearse.ts');
        await rehearse(files, options);
      });
  },
};
