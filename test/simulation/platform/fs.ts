/** `node:fs` on the calling process's simulated disk. */
import { constants } from 'node:fs';
import type { File } from '../world/disk.ts';
import { currentProcess, survivesCall, systemError } from '../world/process.ts';

const { O_APPEND, O_CREAT, O_EXCL, O_TRUNC } = constants;
const FLAGS = {
  r: 0,
  'r+': 0,
  w: O_CREAT | O_TRUNC,
  wx: O_CREAT | O_EXCL,
  a: O_CREAT | O_APPEND,
  'a+': O_CREAT | O_APPEND,
  ax: O_CREAT | O_EXCL | O_APPEND,
};
export const OWN_UID = 1000;

const descriptors = new Map<number, { file: File; appends: boolean; position: number }>();
let opened = 2;

const disk = () => currentProcess().machine.disk;

/** A process can die before any change that it makes. */
function diskToChange() {
  if (!survivesCall()) throw systemError('EINTR', 'the process is dead');
  return disk();
}

function procFile(path: string): string | undefined {
  const { machine } = currentProcess();
  if (path === '/proc/sys/kernel/random/boot_id') return `${machine.name}-${machine.boots}`;
  return machine.processes.get(Number(/^\/proc\/(\d+)\/stat$/.exec(path)?.[1]))?.status;
}

const fileOf = (target: string | number): File =>
  typeof target === 'number' ? descriptors.get(target).file : disk().get(target);

export function openSync(path: string, flag: string | number = 'r'): number {
  const flags = typeof flag === 'number' ? flag : FLAGS[flag];
  const found = disk().find(path);
  if (found && flags & O_EXCL) throw systemError('EEXIST', path);
  const file = found ?? (flags & O_CREAT ? diskToChange().create(path) : disk().get(path));
  if (found && flags & O_TRUNC) ftruncate(file, 0);
  descriptors.set(++opened, { file, appends: (flags & O_APPEND) !== 0, position: 0 });
  return opened;
}

export function closeSync(descriptor: number): void {
  descriptors.delete(descriptor);
}

export function writeSync(descriptor: number, data: string | Uint8Array, position?: number): number {
  const open = descriptors.get(descriptor);
  const bytes = Buffer.from(data).toString('latin1');
  diskToChange().write(open.file, bytes, open.appends ? undefined : (position ?? open.position));
  open.position += bytes.length;
  return bytes.length;
}

function ftruncate(file: File, length: number): void {
  diskToChange();
  file.bytes = file.bytes.slice(0, length);
}

export const ftruncateSync = (descriptor: number, length = 0) => ftruncate(fileOf(descriptor), length);
export const fsyncSync = (descriptor: number) => diskToChange().sync(fileOf(descriptor));

export function writeFileSync(path: string, data: string | Uint8Array, { flag = 'w' } = {}): void {
  const descriptor = openSync(path, flag);
  try {
    if (data.length > 0) writeSync(descriptor, data);
  } finally {
    closeSync(descriptor);
  }
}

export const appendFileSync = (path: string, data: string) => writeFileSync(path, data, { flag: 'a' });

export function readFileSync(target: string | number, encoding?: BufferEncoding) {
  const bytes = Buffer.from(procFile(String(target)) ?? fileOf(target).bytes, 'latin1');
  return encoding ? bytes.toString(encoding) : bytes;
}

export function statSync(target: string | number, { bigint = false, throwIfNoEntry = true } = {}) {
  if (!throwIfNoEntry && !existsSync(String(target))) return undefined;
  const { inode, bytes, modifiedAt, entries } = fileOf(target);
  const facts = { dev: 1, ino: inode, size: bytes.length, mode: 0o700, uid: OWN_UID, nlink: 1 };
  const times = { mtimeMs: modifiedAt, mtimeNs: modifiedAt * 1e6, birthtimeNs: 0 };
  const numbers = Object.entries({ ...facts, ...times }).map(([name, n]) => [name, bigint ? BigInt(n) : n]);
  return { ...Object.fromEntries(numbers), isFile: () => !entries, isDirectory: () => !!entries };
}

export function existsSync(path: string): boolean {
  return path.startsWith('/usr/bin/') || disk().find(path) !== undefined;
}

export function readdirSync(path: string): string[] {
  return path.startsWith('/proc/') ? [] : [...disk().get(path).entries.keys()];
}

export function renameSync(from: string, to: string): void {
  diskToChange().link(to, disk().get(from));
  disk().unlink(from);
}

export function rmSync(path: string, { force = false } = {}): void {
  if (!force || existsSync(path)) unlinkSync(path);
}

export const unlinkSync = (path: string) => diskToChange().unlink(path);
export const mkdirSync = (path: string) => diskToChange().makeFolders(path);
export const realpathSync = (path: string) => path;
export const accessSync = (path: string) => void disk().get(path);
export const chmodSync = accessSync;
export const lstatSync = statSync;
export const fstatSync = statSync;
