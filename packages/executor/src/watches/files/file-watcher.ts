import { dirname } from 'node:path';
import { causeOf, formatWallTime, instant, isTimeZone, type Message } from '@yakan/core-model';
import type { EventFacts, Watch } from '@yakan/protocol/agent/watches.ts';
import type { FileFacts } from '../../files/files.ts';
import { now } from '../../time.ts';
import { cannotWatch, type Look, unreachable, type WatchContext, type Watcher } from '../watcher.ts';
import { birthOf, type FolderLook, unlessAbsent } from './file-survey.ts';
import {
  type FolderState,
  folderStateOf,
  inFolder,
  mayBeMountPoint,
  type SavedFiles,
  type Seen,
  seenAs,
  whileAway,
} from './folder-state.ts';
import { matchesWildcard, watchedFile } from './watched-path.ts';

type FileWatch = Extract<Watch, { kind: 'file-monitoring-job' }>;
type Change = FileWatch['changes'][number];

interface Found {
  readonly files: ReadonlyMap<string, FileFacts>;
  /** By name, those that are there and cannot be looked at. */
  readonly unreadable: Map<string, Message>;
}

const CONDITIONS: Readonly<Record<Change, string>> = {
  created: 'c',
  deleted: 'd',
  resized: 's',
  modified: 'm',
};
const AWAY: Message = { en: 'the folder is not there', ja: 'ディレクトリがありません' };
const NOT_UTF8: Message = { en: 'its name is not UTF-8', ja: '名前が UTF-8 ではありません' };
// Intl cannot name a zone that is given as a POSIX rule.
const TZ = process.env['TZ'] ?? '';
const ZONE = isTimeZone(TZ) ? TZ : new Intl.DateTimeFormat().resolvedOptions().timeZone;

/** File monitoring. A change to a file that is still being written is not noted, so the next look finds it again. */
export class FileWatcher implements Watcher<SavedFiles> {
  readonly intervalSeconds: number;
  private readonly folder: string;
  /** The file's name, in the pieces between its wildcards. */
  private readonly name: readonly string[];
  /** The changed files of the last look whose writers cannot be seen. */
  private unsettled = new Map<string, Seen>();

  constructor(
    private readonly watch: FileWatch,
    private readonly context: WatchContext,
  ) {
    const { folder, name } = watchedFile(watch.file, context);
    this.folder = folder;
    this.name = name;
    this.intervalSeconds = watch.intervalSeconds;
  }

  async look(saved: SavedFiles | undefined): Promise<Look<SavedFiles>> {
    try {
      const { survey, account, files } = this.context;
      const look = survey.folder(account.name, files, this.folder);
      await look.ready;
      const folder = await look.stat('');
      const found = await this.find(look);
      const before =
        saved === undefined
          ? { files: this.baseline(found.files), start: await this.start(folder) }
          : folderStateOf(saved);
      if (await this.isAway(before, folder, found))
        return { state: whileAway(before), events: [], blind: [cannotWatch(this.folder, AWAY)] };

      const { state, losses } = folder
        ? this.onceMounted(inFolder(before, folder, found.files), folder, found.files)
        : { state: before, losses: [] };
      const isSame =
        found.files.size === state.files.length &&
        state.files.every((seen) => isAsSeen(seen, found.files.get(seen.name)));
      const { state: seen, events } = isSame
        ? { state: state.files, events: [] }
        : await this.compare(state.files, found);
      const blind = [...found.unreadable].map(([name, cause]) => cannotWatch(this.folder + name, cause));
      return { state: seen === state.files ? state : { ...state, files: seen }, events, blind, losses };
    } catch (error) {
      throw unreachable(this.folder + this.name.join('*'), error);
    }
  }

  private async find(look: FolderLook): Promise<Found> {
    const isPlain = this.name.length === 1;
    const names = isPlain
      ? this.name
      : (await look.list()).filter((name) => matchesWildcard(name, this.name));
    const files = new Map<string, FileFacts>();
    const unreadable = new Map<string, Message>();
    for (const name of names) {
      try {
        const file = await (isPlain ? look.find(name) : look.stat(name));
        if (file && file.kind !== 'folder') files.set(name, file);
        if (!file && name.includes('\ufffd')) unreadable.set(name, NOT_UTF8);
      } catch (error) {
        if (isPlain) throw error;
        unreadable.set(name, causeOf(error));
      }
    }
    return { files, unreadable };
  }

  /** One that was never there is waited for, like the file itself. */
  private async isAway(before: FolderState, folder: FileFacts | undefined, found: Found): Promise<boolean> {
    const { files } = this.context;
    if (folder === undefined) return before.folder !== undefined || before.files.length > 0;
    if (
      before.folder &&
      mayBeMountPoint(folder, before.folder) &&
      (await files.list(this.folder)).length === 0
    )
      return true;
    if (before.files.every(({ name }) => found.files.has(name))) return false;
    // It may have gone in the middle of this look.
    const again = await files.stat(this.folder).catch(unlessAbsent);
    return again?.inode !== folder.inode || again.device !== folder.device;
  }

  private async start(folder: FileFacts | undefined): Promise<FolderState['start']> {
    let nearest = folder;
    for (let path = dirname(this.folder); nearest === undefined; path = dirname(path))
      nearest = await this.context.files.stat(path).catch(unlessAbsent);
    return { at: now(), device: nearest.device };
  }

  /** A share that was not mounted when the watch began brings along files that were there at the start. */
  private onceMounted(
    state: FolderState,
    folder: FileFacts,
    found: ReadonlyMap<string, FileFacts>,
  ): { state: FolderState; losses: Message[] } {
    const { start, former } = state;
    if (start === undefined || start.device === folder.device) return { state, losses: [] };
    const wasEmpty = state.files.length === 0 && !former?.files.length && !this.watch.acceptsExisting;
    const old = wasEmpty
      ? [...found].filter(([, file]) => (birthOf(file) || file.modifiedAt) < start.at)
      : [];
    const files = [...state.files, ...old.map(([name, file]) => seenAs(name, file))];
    // A sender may keep a file's time of last write, so only its birth is proof.
    const doubtful = old.filter(([, file]) => birthOf(file) === 0).length;
    const loss = {
      en: `${this.folder} was mounted after the watch began, and ${doubtful} files last written before that are taken as old`,
      ja: `${this.folder} は監視開始後にマウントされました。開始前に更新された ${doubtful} 個のファイルは既存とみなします`,
    };
    return { state: { ...state, start: undefined, files }, losses: doubtful > 0 ? [loss] : [] };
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
    { files: found, unreadable }: Found,
  ): Promise<Look<readonly Seen[]>> {
    const known = new Map(before.map((seen) => [seen.name, seen]));
    const events: EventFacts[] = [];
    for (const seen of before.filter(({ name }) => !found.has(name) && !unreadable.has(name))) {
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
    for (const { seen, change } of await this.finished(changed, unreadable)) {
      known.set(seen.name, seen);
      events.push(this.factsOf(change, seen));
    }
    const isSame =
      known.size === before.length && before.every((seen) => isSameSeen(seen, known.get(seen.name)));
    return { state: isSame ? before : [...known.values()], events };
  }

  /** Those that nobody is writing. Where a writer cannot be seen, the file must have stood still for a look. */
  private async finished<T extends { seen: Seen; file: FileFacts }>(
    changed: readonly T[],
    unreadable: Found['unreadable'],
  ): Promise<T[]> {
    if (changed.length === 0) return [];
    const { survey, files } = this.context;
    const writers = await survey.writers();
    const unsettled = new Map<string, Seen>();
    const finished: T[] = [];
    for (const candidate of changed) {
      const { seen, file } = candidate;
      const passOver = (error: unknown): undefined => void unreadable.set(seen.name, causeOf(error));
      const path = await files
        .realpath(this.folder + seen.name)
        .catch(unlessAbsent)
        .catch(passOver);
      if (path === undefined) continue;
      const state = await writers.stateOf(path, file);
      if (state === 'unknown') unsettled.set(seen.name, seen);
      if (state === 'open' || (state === 'unknown' && !isSameSeen(seen, this.unsettled.get(seen.name))))
        continue;
      // Its writer may have written the rest, and closed it, since it was measured.
      if (isAsSeen(seen, await files.stat(path).catch(unlessAbsent).catch(passOver)))
        finished.push(candidate);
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
