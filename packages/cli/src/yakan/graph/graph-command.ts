import { YakanError } from '@yakan/core-model';
import { Option } from 'commander';
import type { Subcommand } from '../../arguments/subcommand.ts';
import { say } from '../../terminal/language.ts';
import { withSource } from '../search/search-commands.ts';
import type { GraphOptions } from './graph.ts';

function parseDepth(text: string): number {
  if (/^[1-9]\d?$/.test(text)) return Number(text);
  throw new YakanError('bad-argument', {
    en: `--depth takes 1 to 99, not "${text}".`,
    ja: `--depth の値 "${text}" は正しくありません。指定できる値: 1～99`,
  });
}

export const graphCommand: Subcommand = {
  name: 'graph',
  summary: { en: 'Draw jobnets as SVG or Mermaid', ja: 'ジョブネットの図を SVG または Mermaid で出力します' },
  declare(command) {
    withSource(command)
      .option(
        '--unit <path>',
        say({
          en: 'The jobnet or job group to draw (default: /)',
          ja: '図にするジョブネットまたはジョブグループ（省略時は /）',
        }),
      )
      .addOption(
        new Option('--format <format>', say({ en: 'The form of the output', ja: '出力形式' }))
          .choices(['svg', 'mermaid'])
          .default('svg'),
      )
      .option(
        '--auto-layout',
        say({
          en: "Ignore the definition's icon positions",
          ja: '定義のアイコン位置を使わず、自動で配置します',
        }),
      )
      .option(
        '--depth <levels>',
        say({ en: 'Draw only this many levels below the unit', ja: 'ユニットからこの階層数までを描きます' }),
        parseDepth,
      )
      .action(async (files: string[], options: GraphOptions) => {
        const { graph } = await import('./graph.ts');
        await graph(files, options);
      });
  },
};
