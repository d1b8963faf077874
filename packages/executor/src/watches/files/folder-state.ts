/** What a file watch remembers. A folder that goes away takes its files along, and they are not new when it is back. */
import type { FileFacts } from '../../files/files.ts';
import { birthIn, birthOf, identityOf } from './file-survey.ts';

/** A file as it was when it last fired, or was last found to have no reason to. */
export interface Seen {
  readonly name: string;
  readonly identity: string;
  readonly size: number;
  readonly modifiedAt: number;
}

interface Folder {
  readonly identity: string;
  readonly device: string;
}

export interface FolderState {
  /** Absent until the folder has been seen. */
  readonly folder?: Folder;
  readonly files: readonly Seen[];
  readonly isAway?: boolean;
  /** Of the first look: its time, and the device of the nearest folder that was there. Kept until another is seen. */
  readonly start?: { readonly at: number; readonly device: string };
  /** The folder that had the name before this one, in case it comes back. */
  readonly former?: { readonly identity: string; readonly files: readonly Seen[] };
}

/** The list alone is what version 0.1 saves. */
export type SavedFiles = FolderState | readonly Seen[];

export function folderStateOf(saved: SavedFiles): FolderState {
  return 'files' in saved ? saved : { files: saved };
}

export function seenAs(name: string, file: FileFacts): Seen {
  return { name, identity: identityOf(file), size: file.size, modifiedAt: file.modifiedAt };
}

export function whileAway(state: FolderState): FolderState {
  return state.isAway ? state : { ...state, isAway: true };
}

/** Whether it may be what a mount leaves in view when it drops: another folder, and not one made in its place. */
export function mayBeMountPoint(found: FileFacts, known: Folder): boolean {
  const isElsewhere = found.device !== known.device || birthOf(found) < birthIn(known.identity);
  return identityOf(found) !== known.identity && isElsewhere;
}

/** What is known of the files in the folder that is there now. */
export function inFolder(
  state: FolderState,
  facts: FileFacts,
  found: ReadonlyMap<string, FileFacts>,
): FolderState {
  const folder = { identity: identityOf(facts), device: facts.device };
  const { folder: known = folder, isAway } = state;
  const isSame = known.identity === folder.identity;
  if (isSame && known.device === folder.device && !isAway) return state.folder ? state : { ...state, folder };

  const isBack = state.former?.identity === folder.identity;
  const files = isBack ? state.former.files : state.files;
  // Some shares number their files anew at each mount.
  const renumbered = (seen: Seen): Seen => {
    const file = found.get(seen.name);
    const isIt =
      file?.size === seen.size &&
      file.modifiedAt === seen.modifiedAt &&
      birthOf(file) === birthIn(seen.identity);
    return isIt ? seenAs(seen.name, file) : seen;
  };
  return {
    folder,
    start: state.start,
    files: files.map(renumbered),
    former: isSame ? state.former : { identity: known.identity, files: state.files },
  };
}
