import { isAbsolute } from 'node:path';
import { expandVariables, type Macros, replaceMacros, usesMacros } from '@yakan/core-model';
import { EVENT_CODES } from '@yakan/protocol/agent/watches.ts';
import { missingKey, WatchFault } from '../watcher.ts';

/** What the variables of a file name are replaced from. */
export interface PathContext {
  readonly task: { readonly macros: Macros };
  readonly settings: { readonly variables: Readonly<Record<string, string>> };
}

/**
 * A file name of a definition, with its variables replaced, in the pieces between its wildcards. A `*`
 * in a variable's value is no wildcard: such values come from file names and log lines.
 */
export function pathPieces(key: string, written: string, { task, settings }: PathContext): string[] {
  const { macros } = task;
  const pieces = written
    .split('*')
    .map((piece) => expandVariables(piece, settings.variables))
    .map((piece) =>
      usesMacros(written, macros) ? replaceMacros(piece, macros, ({ value }) => value) : piece,
    );
  const path = pieces.join('*');
  if (isAbsolute(path) && !path.endsWith('/') && !path.includes('\0')) return pieces;
  throw new WatchFault(
    EVENT_CODES.badParameter,
    {
      en: `${key}: ${path} is not the full path of a file`,
      ja: `${key}: ${path} はファイルの絶対パスではありません`,
    },
    { key, path },
  );
}

/** The folder of `flwf`, and the pieces of the file's name. */
export function watchedFile(
  file: string | undefined,
  context: PathContext,
): { readonly folder: string; readonly name: string[] } {
  if (file === undefined) throw missingKey('flwf');
  const [start = '', ...rest] = pathPieces('flwf', file, context);
  if (rest.some((piece) => piece.includes('/'))) {
    throw new WatchFault(
      EVENT_CODES.badParameter,
      {
        en: `flwf: ${file} has a wildcard in a folder's name. Only the file's name may have one`,
        ja: `flwf: ${file} のディレクトリ名にワイルドカードがあります。使えるのはファイル名だけです`,
      },
      { key: 'flwf', path: file },
    );
  }
  const { folder, name } = splitPath(start);
  return { folder, name: [name, ...rest] };
}

/** The folder keeps its last slash. Nothing is tidied, since `link/..` is not the folder that holds the link. */
export function splitPath(path: string): { readonly folder: string; readonly name: string } {
  const nameAt = path.lastIndexOf('/') + 1;
  return { folder: path.slice(0, nameAt), name: path.slice(nameAt) };
}

/** As in a shell, a wildcard does not match a leading dot, behind which transfers hide unfinished files. */
export function matchesWildcard(name: string, [first = '', ...others]: readonly string[]): boolean {
  const last = others.pop() ?? '';
  if (!name.startsWith(first) || (first === '' && name.startsWith('.'))) return false;
  let position = first.length;
  for (const piece of others) {
    position = name.indexOf(piece, position);
    if (position < 0) return false;
    position += piece.length;
  }
  return name.endsWith(last) && position <= name.length - last.length;
}
