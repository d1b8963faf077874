import { closeSync, openSync } from 'node:fs';
import { Socket } from 'node:net';
import { basename, dirname } from 'node:path';

/** `sun_path` holds 108 bytes on Linux and 104 on macOS, with the terminating zero. */
export const MAX_SOCKET_PATH_BYTES = 103;

/**
 * A socket for pg that also reaches a Unix socket whose path is too long for the kernel, by going
 * through a descriptor of its folder. That needs Linux's /proc.
 */
export class DeepSocket extends Socket {
  override connect(...args: unknown[]): this {
    const [path] = args;
    if (typeof path !== 'string' || Buffer.byteLength(path) <= MAX_SOCKET_PATH_BYTES) {
      return super.connect(...(args as Parameters<Socket['connect']>));
    }
    let folder: number;
    try {
      folder = openSync(dirname(path), 'r');
    } catch (error) {
      return this.destroy(error as Error);
    }
    this.once('close', () => closeSync(folder));
    return super.connect(`/proc/self/fd/${folder}/${basename(path)}`);
  }
}
