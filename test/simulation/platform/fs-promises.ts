import { inBackground } from '../world/process.ts';
import { world } from '../world/world.ts';
import * as fs from './fs.ts';

const later =
  (call) =>
  (...args) =>
    inBackground(() => call(...args));

export const access = later(fs.accessSync);
export const stat = later(fs.statSync);
export const mkdir = later(fs.mkdirSync);
export const rm = later(fs.rmSync);
export const readdir = later(fs.readdirSync);
export const readFile = later(fs.readFileSync);
export const opendir = later((path) => fs.readdirSync(path).map((name) => ({ name })));

export const open = later((path, flag) => {
  const fd = fs.openSync(path, flag);
  // A slow sync is the widest window for a crash between a claim and its start.
  const sync = () => inBackground(() => fs.fsyncSync(fd), world.dice.spread(1, 200));
  return {
    fd,
    sync,
    datasync: sync,
    stat: later((options) => fs.statSync(fd, options)),
    truncate: later((length) => fs.ftruncateSync(fd, length)),
    read: later((buffer, offset, length, position) => ({
      buffer,
      bytesRead: fs.readFileSync(fd).copy(buffer, offset, position, position + length),
    })),
    write: later((buffer, offset, length, position) => ({
      bytesWritten: fs.writeSync(fd, buffer.subarray(offset, offset + length), position),
    })),
    close: later(() => fs.closeSync(fd)),
  };
});
