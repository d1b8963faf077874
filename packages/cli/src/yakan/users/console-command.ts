import { jsonOption } from '../../arguments/common-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';

export const consoleCommand: Subcommand = {
  name: 'console',
  summary: {
    en: 'Print a one-time link that signs a browser in to the console',
    ja: 'Web コンソールにサインインするワンタイムリンクを出力します',
  },
  declare(command) {
    command.addOption(jsonOption()).action(async ({ json }: { json?: true }) => {
      const { printConsoleLink } = await import('./print-console-link.ts');
      await printConsoleLink(json === true);
    });
  },
};
