import { type EventFacts, formatWallTime, instant, type Watch } from '@yakan/core-model';
import type { FileFacts } from '../../launch/user/files.ts';
import { now } from '../../time.ts';
import { type Look, unreachable, type WatchContext, type Watcher } from '../watcher.ts';
import { birthOf, identityOf, unlessAbsent } from './file-survey.ts';
import { matchesWildcard, watchedFile } from './watched-path.ts';

type FileWatch = Extract<Watch, { kind: 'file-monitoring-job' }>;
type Change = FileWatch['changes'][number];

/** A file as it was when it last fired, or was last found to have no reason to. */
interface Seen {
  readonly name: string;
  readonly identity: string;
  readonly size: number;
  readonly modifiedAt: number;
}

const CONDITIONS: Readonly<Record<Change, string>> = {
  created: 'c',
  deleted: 'd',
  resized: 's',
  modified: 'm',
};
const ZONE = new Intl.DateTimeFormat().resolvedOptions().timeZone;

/** File monitoring. A change to a file that is still being written is not noted, so the next look finds it again. */
export class FileWatcher implements Watcher<readonly Seen[]> {
  readonly intervalSeconds: number;
  private readonly folder: string;
  /** The file's name, in the pieces between its wildcards. */
  private readonly name: readonly string[];
  /** The changed files of the last look whose writers cannot be seen. */
  private unsettled = new Map<string, Seen>();
  private readonly unreadableNames = new Set<string>();

  constructor(
    private readonly watch: FileWatch,
    private readonly context: WatchContext,
  ) {
    const { folder, name } = watchedFile(watch.file, context);
    this.folder = folder;
    this.name = name;
    this.intervalSeconds = watch.intervalSeconds;
  }

  async look(state: readonly Seen[] | undefined): Promise<Look<readonly Seen[]>> {
    try {
      const found = await this.find();
      const before = state ?? this.baseline(found);
      const isSame =
        found.size === before.length && before.every((seen) => isAsSeen(seen, found.get(seen.name)));
      return isSame ? { state: before, events: [] } : await this.compare(before, found);
    } catch (error) {
      return unreachable(this.folder + this.name.join('*'))(error);
    }
  }

  private async find(): Promise<Map<string, FileFacts>> {
    const { survey, account, files, logger } = this.context;
    const look = survey.folder(account.name, files, this.folder);
    const isPlain = this.name.length === 1;
    const names = isPlain
      ? this.name
      : (await look.list()).filter((name) => matchesWildcard(name, this.name));
    const found = new Map<string, FileFacts>();
    for (const name of names) {
      const file = await (isPlain ? look.find(name) : look.stat(name));
      if (file && file.kind !== 'folder') found.set(name, file);
      if (file || !name.includes('\ufffd') || this.unreadableNames.has(name)) continue;
      this.unreadableNames.add(name);
      logger.warn({ file: this.folder + name }, 'A file cannot be watched, since its name is not UTF-8');
    }
    return found;
  }

  /** The files that are not news. One made since the manager began the watch is, if the two share a clock. */
  private baseline(found: ReadonlyMap<string, FileFacts>): Seen[] {
    const { task, settings } = this.context;
    if (this.watch.acceptsExisting) return [];
    return [...found]
      .filter(([, file]) => !settings.isLocal || birthOf(file) <= task.since)
      .map(([name, file]) => seenAs(name, file));
  }

  private async compare(
    before: readonly Seen[],
    found: ReadonlyMap<string, FileFacts>,
  ): Promise<Look<readonly Seen[]>> {
    const known = new Map(before.map((seen) => [seen.name, seen]));
    const events: EventFacts[] = [];
    for (const seen of before.filter(({ name }) => !found.has(name))) {
      known.delete(seen.name);
      if (this.watch.changes.includes('deleted')) events.push(this.factsOf('deleted', seen));
    }

    const changed: { seen: Seen; file: FileFacts; change: Change }[] = [];
    for (const [name, file] of found) {
      const seen = seenAs(name, file);
      const change = changesOf(known.get(name), seen).find((kind) => this.watch.changes.includes(kind));
      if (change) changed.push({ seen, file, change });
      else known.set(name, seen);
    }
    changed.sort(({ seen: a }, { seen: b }) => a.modifiedAt - b.modifiedAt || (a.name < b.name ? -1 : 1));
    for (const { seen, change } of await this.finished(changed)) {
      known.set(seen.name, seen);
      events.push(this.factsOf(change, seen));
    }
    const isSame =
      known.size === before.length && before.every((seen) => isSameSeen(seen, known.get(seen.name)));
    return { state: isSame ? before : [...known.values()], events };
  }

  /** Those that nobody is writing. Where a writer cannot be seen, the file must have stood still for a look. */
  private async finished<T extends { seen: Seen; file: FileFacts }>(changed: readonly T[]): Promise<T[]> {
    if (changed.length === 0) return [];
    const { survey, files } = this.context;
    const writers = await survey.writers();
    const unsettled = new Map<string, Seen>();
    const finished: T[] = [];
    for (const candidate of changed) {
      const { seen, file } = candidate;
      const path = await files.realpath(this.folder + seen.name).catch(unlessAbsent);
      if (path === undefined) continue;
      const state = await writers.stateOf(path, file);
      if (state === 'unknown') unsettled.set(seen.name, seen);
      if (state === 'open' || (state === 'unknown' && !isSameSeen(seen, this.unsettled.get(seen.name))))
        continue;
      // Its writer may have written the rest, and closed it, since it was measured.
      if (isAsSeen(seen, await files.stat(path).catch(unlessAbsent))) finished.push(candidate);
    }
    this.unsettled = unsettled;
    return finished;
  }

  private factsOf(change: Change, { name, size, modifiedAt }: Seen): EventFacts {
    const isGone = change === 'deleted';
    return {
      FLFNAME: this.folder + name,
      FLCOND: CONDITIONS[change],
      FLCTIME: timeOf(isGone ? now() : modifiedAt),
      FLMTIME: timeOf(modifiedAt),
      FLSIZE: String(isGone ? 0 : size),
    };
  }
}

/** A file that took another's place between two looks was created, or the second delivery would be missed. */
function changesOf(before: Seen | undefined, after: Seen): Change[] {
  if (before === undefined) return ['created'];
  const changes: Change[] = before.identity === after.identity ? [] : ['created'];
  if (before.size !== after.size) changes.push('resized');
  if (before.modifiedAt !== after.modifiedAt) changes.push('modified');
  return changes;
}

function seenAs(name: string, file: FileFacts): Seen {
  return { name, identity: identityOf(file), size: file.size, modifiedAt: file.modifiedAt };
}

function isSameSeen(seen: Seen, other: Seen | undefined): boolean {
  return changesOf(other, seen).length === 0;
}

function isAsSeen(seen: Seen, file: FileFacts | undefined): boolean {
  return isSameSeen(seen, file && seenAs(seen.name, file));
}

/** `2027/05/01.02:00:00`, in the agent's time zone. */
function timeOf(at: number): string {
  return formatWallTime(instant(Math.floor(at)), ZONE)
    .replaceAll('-', '/')
    .replace(' ', '.');
}
