import { loadClassicCommands } from '../../packages/cli/src/classic/all-commands.ts';
import { commandPages } from './commands-page.ts';
import { compatibilityPage } from './compatibility-page.ts';
import { settingsPage } from './settings-page.ts';

const FOLDERS = { C: 'docs/reference/commands', 'ja_JP.UTF-8': 'docs/ja/reference/commands' };

/** The generated pages of the manual, by file name. Only `npm run docs` loads this. */
export async function referencePages(
  files: readonly { readonly family: string; readonly name: string }[],
): Promise<Record<string, string>> {
  const families = new Map(files.map(({ family, name }) => [name, family]));
  const classic = (await loadClassicCommands()).map((command) => ({
    ...command,
    family: families.get(command.name) ?? '',
  }));
  const pages: Record<string, string> = {
    'docs/reference/compatibility.md': compatibilityPage(classic),
    'docs/reference/settings.md': settingsPage('en'),
    'docs/ja/reference/settings.md': settingsPage('ja'),
  };
  for (const [locale, folder] of Object.entries(FOLDERS)) {
    // The commands choose the language of their help by the locale.
    process.env.LC_ALL = locale;
    for (const [name, text] of Object.entries(commandPages(classic))) pages[`${folder}/${name}.md`] = text;
  }
  return pages;
}
