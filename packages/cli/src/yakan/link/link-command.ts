import type { Subcommand } from '../../arguments/subcommand.ts';
import { say } from '../../terminal/language.ts';

export const linkCommand: Subcommand = {
  name: 'link',
  summary: {
    en: 'Put the classic commands where scripts expect them, such as /opt/jp1ajs2/bin and /opt/jp1base/bin',
    ja: '従来のコマンドを、スクリプトが参照する /opt/jp1ajs2/bin、/opt/jp1base/bin などに配置します',
  },
  declare(command) {
    command
      .option(
        '--prefix <folder>',
        say({ en: 'The folder that holds jp1ajs2 and jp1base', ja: 'jp1ajs2 と jp1base を置くフォルダー' }),
        '/opt',
      )
      .option(
        '--remove',
        say({ en: 'Remove the links that Yakan made', ja: 'Yakan が作成したリンクを削除します' }),
      )
      .action(async ({ prefix, remove }: { prefix: string; remove?: true }) => {
        const { link } = await import('./link.ts');
        link(prefix, remove ? 'remove' : 'create');
      });
  },
};
