import { statSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { systemErrorCode } from '@yakan/core-model';
import type { FileFacts, Files } from '../../files/files.ts';
import { findWriters, type Writers } from './writers.ts';

/** From this many names in one folder, listing it is quicker than asking for each. */
const NAMES_WORTH_A_LISTING = 32;

/** Where the kernel has no `statx`, Node gives the time of the last change as the time of birth. */
const KNOWS_BIRTHS = ((root) => root.birthtimeMs !== root.ctimeMs)(statSync('/'));

/** 0 where it is not known. */
export function birthOf(file: FileFacts): number {
  return KNOWS_BIRTHS ? file.bornAt : 0;
}

/** Stays through a rename and a reboot. The birth tells apart files that get one inode in turn. */
export function identityOf(file: FileFacts): string {
  return `${file.inode}-${birthOf(file)}`;
}

export function birthIn(identity: string): number {
  return Number(identity.split('-')[1] ?? 0);
}

/** For `catch`: a file that cannot be looked at is not taken to be absent. */
export function unlessAbsent(error: unknown): undefined {
  if (['ENOENT', 'ENOTDIR'].includes(systemErrorCode(error) ?? '')) return undefined;
  throw error;
}

/** One user's questions about one folder, gathered for a turn of the event loop and then answered together. */
export class FolderLook {
  readonly ready = setImmediate();
  private readonly asked = new Set<string>();
  private readonly facts = new Map<string, Promise<FileFacts | undefined>>();
  private listing: Promise<readonly string[]> | undefined;
  private present: Promise<Set<string> | undefined> | undefined;

  constructor(
    private readonly files: Files,
    private readonly folder: string,
  ) {}

  async list(): Promise<readonly string[]> {
    await this.ready;
    this.listing ??= this.files
      .list(this.folder)
      .catch(unlessAbsent)
      .then((names) => names ?? []);
    return this.listing;
  }

  async find(name: string): Promise<FileFacts | undefined> {
    this.asked.add(name);
    const present = await (this.present ??= this.listIfWorthIt());
    return present?.has(folded(name)) === false ? undefined : this.stat(name);
  }

  /** For a name of the listing, or with no name for the folder itself. */
  stat(name: string): Promise<FileFacts | undefined> {
    const facts = this.facts.get(name) ?? this.files.stat(this.folder + name).catch(unlessAbsent);
    this.facts.set(name, facts);
    return facts;
  }

  private async listIfWorthIt(): Promise<Set<string> | undefined> {
    await this.ready;
    if (this.asked.size < NAMES_WORTH_A_LISTING) return undefined;
    // A folder may let its files be reached and yet not be listed.
    const names = await this.list().catch(() => undefined);
    return names && new Set(names.map(folded));
  }
}

/** Some file systems find a name in any case. */
function folded(name: string): string {
  return name.toLowerCase();
}

/** Lets watches that are due together share system calls. No answer is older than its question. */
export class FileSurvey {
  private readonly looks = new Map<string, FolderLook>();
  private lastScan: Promise<unknown> = Promise.resolve();
  private nextScan: Promise<Writers> | undefined;

  /** `viewer` names the user whose view `files` is. */
  folder(viewer: string, files: Files, folder: string): FolderLook {
    const key = `${viewer}:${folder}`;
    let look = this.looks.get(key);
    if (look === undefined) {
      this.looks.set(key, (look = new FolderLook(files, folder)));
      void look.ready.then(() => this.looks.delete(key));
    }
    return look;
  }

  writers(): Promise<Writers> {
    this.nextScan ??= this.lastScan.then(() => {
      this.nextScan = undefined;
      return findWriters();
    });
    this.lastScan = this.nextScan;
    return this.nextScan;
  }
}
