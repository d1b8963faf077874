import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { DeepSocket } from '../../packages/store/src/connection/unix-socket.ts';

/** A loopback port in front of a test database, which can go silent as a failed network does: nothing is closed. */
export async function databaseProxy(databaseUrl: string) {
  const direct = new URL(databaseUrl);
  const socketPath = join(direct.searchParams.get('host') ?? '', `.s.PGSQL.${direct.port || 5432}`);
  const sockets: Socket[] = [];
  let isCut = false;
  const server = createServer({ allowHalfOpen: true, noDelay: true }, (near) => {
    sockets.push(near.on('error', () => undefined));
    if (isCut) return;
    const far = new DeepSocket({ allowHalfOpen: true }).connect(socketPath);
    sockets.push(far.on('error', () => undefined));
    near.pipe(far).pipe(near);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const silence = () => sockets.forEach((socket) => socket.unpipe().pause());
  return {
    url: `postgres://${direct.username}@127.0.0.1:${(server.address() as AddressInfo).port}${direct.pathname}`,
    /** The connections that are open carry nothing any more. New ones work. */
    silence,
    /** New ones are silent too, until `mend`. */
    cut() {
      isCut = true;
      silence();
    },
    /** Those that were silent are closed, as the next packet on each would find. */
    mend() {
      isCut = false;
      for (const socket of sockets.splice(0)) socket.destroy();
    },
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
