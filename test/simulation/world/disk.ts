import { basename, dirname } from 'node:path';
import { systemError } from './process.ts';
import { world } from './world.ts';

export interface File {
  readonly inode: number;
  /** Present on a folder: its entries now, and as they last reached the platter. */
  readonly entries?: Map<string, File>;
  syncedEntries?: Map<string, File>;
  /** One character for each byte. */
  bytes: string;
  syncedBytes: string;
  modifiedAt: number;
}

/** Keeps over a power cut all that was synced, and any part of the rest. */
export class Disk {
  isFull = false;
  private inodes = 0;
  private readonly root: File;

  constructor(private readonly wallTime: () => number) {
    this.root = this.newFile('folder');
    this.makeFolders('/home');
    this.sync(this.root);
  }

  find(path: string): File | undefined {
    let file: File | undefined = this.root;
    for (const name of path.split('/')) if (name !== '' && name !== '.') file = file?.entries?.get(name);
    return file;
  }

  get(path: string): File {
    const file = this.find(path);
    if (!file) throw systemError('ENOENT', path);
    return file;
  }

  makeFolders(path: string): void {
    if (this.find(path)) return;
    this.makeFolders(dirname(path));
    this.link(path, this.newFile('folder'));
  }

  create(path: string): File {
    this.requireSpace(path);
    return this.link(path, this.newFile('file'));
  }

  link(path: string, file: File): File {
    this.get(dirname(path)).entries?.set(basename(path), file);
    return file;
  }

  unlink(path: string): void {
    if (!this.find(dirname(path))?.entries?.delete(basename(path))) throw systemError('ENOENT', path);
  }

  write(file: File, bytes: string, position = file.bytes.length): void {
    if (position + bytes.length > file.bytes.length) this.requireSpace('write');
    file.bytes = file.bytes.slice(0, position) + bytes + file.bytes.slice(position + bytes.length);
    file.modifiedAt = this.wallTime();
  }

  sync(file: File): void {
    file.syncedBytes = file.bytes;
    file.syncedEntries &&= new Map(file.entries);
  }

  loseUnsynced(file = this.root): void {
    const { dice } = world;
    const { entries, syncedEntries, bytes, syncedBytes } = file;
    if (entries && syncedEntries) {
      for (const name of new Set([...entries.keys(), ...syncedEntries.keys()])) {
        const kept = dice.pick([entries, syncedEntries]).get(name);
        if (kept) entries.set(name, kept);
        else entries.delete(name);
      }
      for (const entry of entries.values()) this.loseUnsynced(entry);
    } else if (dice.chance(0.6)) {
      file.bytes = bytes.startsWith(syncedBytes)
        ? bytes.slice(0, dice.between(syncedBytes.length, bytes.length))
        : syncedBytes;
    }
    this.sync(file);
  }

  private requireSpace(subject: string): void {
    if (!this.isFull) return;
    world.note('write refused by a full disk', subject);
    throw systemError('ENOSPC', subject);
  }

  private newFile(kind: 'file' | 'folder'): File {
    const listing = kind === 'folder' && { entries: new Map(), syncedEntries: new Map() };
    return { inode: ++this.inodes, bytes: '', syncedBytes: '', modifiedAt: this.wallTime(), ...listing };
  }
}
