import { resolvePath } from '@yakan/core-model';
import { type Command, Option } from 'commander';
import {
  crlfOption,
  encodingOption,
  jsonOption,
  outputEncodingOption,
  type OutputOptions,
} from '../../arguments/common-options.ts';
import { dateOption, hoursOption, serviceOption, zoneOption } from '../../arguments/date-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';
import { say } from '../../terminal/language.ts';
import type { ApplyOptions } from './apply.ts';
import type { DiffOptions } from './diff.ts';
import type { FormatOptions } from './format-files.ts';
import type { MappingOptions } from './mapped-texts.ts';

const FILES = {
  en: 'Definition files, or folders of .def and .txt files; - is standard input',
  ja: '定義ファイル、または .def・.txt ファイルのあるフォルダー（- は標準入力）',
};

function mapOption(): Option {
  return new Option(
    '--map <file>',
    say({
      en: 'Rewrite agents, users and paths by this mapping file',
      ja: 'このマッピングファイルでエージェント・ユーザー・パスを書き換えます',
    }),
  );
}

function reverseOption(): Option {
  return new Option(
    '--reverse',
    say({ en: 'Use the mapping from right to left', ja: 'マッピングを右から左の向きに使います' }),
  );
}

export function datesOption(): Option {
  return new Option(
    '--dates <path>',
    say({
      en: 'List every run that changes, for the jobnets at and below this unit alone',
      ja: 'このユニット配下のジョブネットに限って、変わる実行予定をすべて表示します',
    }),
  ).argParser((path) => resolvePath(path));
}

function withPlanOptions(command: Command): Command {
  return command
    .addOption(serviceOption())
    .option(
      '--parent <path>',
      say({
        en: 'The unit in the service that the files go under (default: /)',
        ja: 'ファイルの定義先となるサービス上のユニット（省略時は /）',
      }),
      (path) => resolvePath(path),
    )
    .option(
      '--prune',
      say({
        en: "Delete from the files' job groups what the files do not have",
        ja: 'ファイルにあるジョブグループから、ファイルにないユニットを削除します',
      }),
    )
    .option(
      '--prune-all',
      say({
        en: 'Also delete all else that is under the parent',
        ja: '定義先の配下にあってファイルにないユニットをすべて削除します',
      }),
    )
    .addOption(mapOption())
    .addOption(reverseOption())
    .addOption(
      dateOption('--from', {
        en: 'The first date whose runs are compared (default: today)',
        ja: '実行日を比較する期間の初日（省略時は今日）',
      }),
    )
    .addOption(
      dateOption('--to', { en: 'The last one (default: a year on)', ja: 'その最終日（省略時は 1 年後）' }),
    )
    .addOption(datesOption())
    .addOption(encodingOption())
    .addOption(jsonOption());
}

export const diffCommand: Subcommand = {
  name: 'diff',
  summary: {
    en: 'Compare definitions by meaning, with each other or with the service, and show which run dates change',
    ja: '定義どうし、または定義とサービスを意味で比較し、変わる実行日を表示します',
  },
  failureExitCode: 2,
  declare(command) {
    const withService = ['live', 'service', 'parent', 'prune', 'pruneAll'];
    withPlanOptions(command)
      .argument(
        '<file...>',
        say({
          en: 'The old and the new file or folder; or one, to compare the service with',
          ja: '変更前と変更後のファイルまたはフォルダー。1 つだけならサービスと比較します',
        }),
      )
      .option(
        '--live',
        say({
          en: 'Compare the service with all the files, however many',
          ja: 'ファイルの数にかかわらず、サービスと比較します',
        }),
      )
      .addOption(zoneOption().conflicts(withService))
      .addOption(hoursOption().conflicts(withService))
      .action(async (files: string[], options: DiffOptions) => {
        const { diff } = await import('./diff.ts');
        await diff(files, options);
      });
  },
};

export const applyCommand: Subcommand = {
  name: 'apply',
  summary: {
    en: 'Show what definition files would change in the service, and change it in one commit',
    ja: '定義ファイルによるサービスの変更内容を表示し、一括して適用します',
  },
  declare(command) {
    withPlanOptions(command)
      .argument('<file...>', say(FILES))
      .option('-y, --yes', say({ en: 'Do not ask', ja: '確認せずに適用します' }))
      .option('--dry-run', say({ en: 'Only show the plan', ja: '計画の表示だけを行います' }))
      .option(
        '--if-version <version>',
        say({
          en: "Refuse unless the service's definitions are still those of an earlier plan",
          ja: 'サービスの定義が以前の計画の時点から変わっていれば、適用しません',
        }),
      )
      .action(async (files: string[], options: ApplyOptions) => {
        const { apply } = await import('./apply.ts');
        await apply(files, options);
      });
  },
};

export const formatCommand: Subcommand = {
  name: 'fmt',
  summary: {
    en: 'Lay out definition files in place, keeping comments, encoding and line ends',
    ja: '定義ファイルを、コメント・文字コード・改行コードを保ったまま整形します',
  },
  failureExitCode: 2,
  declare(command) {
    command
      .argument('<file...>', say(FILES))
      .option(
        '--check',
        say({
          en: 'Only list the files that would change, and exit 1 if there are any',
          ja: '整形が必要なファイルの表示だけを行い、あれば 1 で終了します',
        }),
      )
      .addOption(encodingOption())
      .addOption(outputEncodingOption())
      .addOption(crlfOption())
      .action(async (files: string[], options: FormatOptions) => {
        const { formatFiles } = await import('./format-files.ts');
        await formatFiles(files, options);
      });
  },
};

export const rewriteCommand: Subcommand = {
  name: 'rewrite',
  summary: {
    en: 'Print definitions with the agents, users and paths of another site',
    ja: '定義のエージェント・ユーザー・パスを別の環境向けに書き換えて出力します',
  },
  declare(command) {
    command
      .argument('<file...>', say(FILES))
      .addOption(mapOption().makeOptionMandatory())
      .addOption(reverseOption())
      .addOption(encodingOption())
      .addOption(outputEncodingOption())
      .addOption(crlfOption())
      .action(async (files: string[], options: MappingOptions & OutputOptions) => {
        const { rewrite } = await import('./mapped-texts.ts');
        await rewrite(files, options);
      });
  },
};
