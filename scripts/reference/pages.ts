import { loadClassicCommands } from '../../packages/cli/src/classic/all-commands.ts';
import { createProgram } from '../../packages/cli/src/yakan/program.ts';
import { commandsPage } from './commands-page.ts';
import { compatibilityPage } from './compatibility-page.ts';

/** The generated pages of the manual, by file name. Only `npm run docs` loads this. */
export async function referencePages(): Promise<Record<string, string>> {
  const classic = await loadClassicCommands();
  return {
    'docs/commands.md': commandsPage(createProgram(), classic),
    'docs/compatibility.md': compatibilityPage(classic),
  };
}
