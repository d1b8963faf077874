import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { YakanError } from '@yakan/core-model';
import { cannotRead } from './read-input.ts';

const DEFINITION_FILE = /\.(def|txt)$/i;

/** The names with each folder replaced by the definition files at any depth in it, hidden ones aside. */
export function expandFolders(names: readonly string[], wanted = DEFINITION_FILE): string[] {
  // A link may lead back up the tree.
  const seen = new Set<string>();
  const filesIn = (folder: string): string[] => {
    if (seen.has(realpathSync(folder))) return [];
    seen.add(realpathSync(folder));
    return entriesOf(folder).flatMap((path) =>
      isFolder(path) ? filesIn(path) : wanted.test(path) ? path : [],
    );
  };
  const files = names.flatMap((name) => {
    if (name === '-' || !isFolder(name)) return name;
    seen.clear();
    const found = filesIn(name);
    if (found.length > 0) return found;
    throw new YakanError('bad-file', {
      en: `The folder ${name} has no file that ends in .def or .txt.`,
      ja: `フォルダー ${name} に、拡張子が .def または .txt のファイルがありません。`,
    });
  });
  return [...new Set(files)];
}

function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => !name.startsWith('.'))
      .sort()
      .map((name) => join(folder, name));
  } catch (error) {
    throw cannotRead(folder, error);
  }
}

/** What cannot be looked at is taken for a file, whose reader says why. */
function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
