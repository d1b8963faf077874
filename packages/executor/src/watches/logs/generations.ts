/** Finding where a log's content went when it was rotated. Only the log's own folder is searched. */
import type { FileFacts, Files } from '../../launch/user/files.ts';
import { birthOf, identityOf, unlessAbsent } from '../files/file-survey.ts';
import { splitPath } from '../files/watched-path.ts';
import { type Cursor, markAt } from './cursor.ts';

export interface Generation {
  readonly path: string;
  readonly facts: FileFacts;
}

/** The files beside a log, oldest first. Those that are watched in their own right are left out. */
export async function neighboursOf(
  files: Files,
  log: string,
  watched: readonly string[],
): Promise<Generation[]> {
  const { folder } = splitPath(log);
  const names = (await files.list(folder).catch(unlessAbsent)) ?? [];
  const neighbours: Generation[] = [];
  for (const path of names.map((name) => folder + name).filter((path) => !watched.includes(path))) {
    const facts = await files.stat(path).catch(() => undefined);
    if (facts?.kind === 'file') neighbours.push({ path, facts });
  }
  return neighbours.sort((a, b) => a.facts.modifiedAt - b.facts.modifiedAt);
}

export function renamed(neighbours: readonly Generation[], cursor: Cursor): Generation | undefined {
  return neighbours.find(({ facts }) => identityOf(facts) === cursor.identity);
}

/** The copy that was made before the log was emptied: it has what was last read, in the same place. */
export async function copied(
  files: Files,
  neighbours: readonly Generation[],
  log: string,
  cursor: Cursor,
): Promise<Generation | undefined> {
  if (cursor.offset === (cursor.start ?? 0)) return undefined;
  const stem = log.replace(/\.[^./]*$/, '');
  for (const candidate of neighbours.toReversed()) {
    const { path, facts } = candidate;
    if (!path.startsWith(stem) || facts.modifiedAt < cursor.modifiedAt || facts.size < cursor.offset)
      continue;
    const file = await files.open(path).catch(() => undefined);
    if (file && (await markAt(file, cursor).finally(() => file.close())) === cursor.mark) return candidate;
  }
  return undefined;
}

/** A generation that came and went unseen: named like this one but for its digits, and the next in age. */
export function following(neighbours: readonly Generation[], cursor: Cursor): Generation | undefined {
  const old = renamed(neighbours, cursor);
  const shape = ({ path }: Generation): string => path.replace(/\d+/g, '0');
  return neighbours.find(
    (next) =>
      old !== undefined &&
      shape(next) === shape(old) &&
      next.facts.modifiedAt > old.facts.modifiedAt &&
      birthOf(next.facts) >= birthOf(old.facts),
  );
}

/** The same without a file to go by: the oldest that has the log's name and a number or date, and was made since. */
export function madeSince(
  neighbours: readonly Generation[],
  log: string,
  { modifiedAt }: Cursor,
): Generation | undefined {
  return neighbours.find(
    ({ path, facts }) =>
      path.startsWith(log) &&
      /^[._-][\d._-]+$/.test(path.slice(log.length)) &&
      Math.min(birthOf(facts), facts.modifiedAt) > modifiedAt,
  );
}
