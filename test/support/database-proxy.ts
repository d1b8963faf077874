import { join } from 'node:path';
import { DeepSocket } from '../../packages/store/src/connection/unix-socket.ts';
import { FaultyLink } from './faulty-link.ts';

/** A loopback port in front of a test database, and the URL that goes through it. */
export async function databaseProxy(databaseUrl: string) {
  const direct = new URL(databaseUrl);
  const socketPath = join(direct.searchParams.get('host') ?? '', `.s.PGSQL.${direct.port || 5432}`);
  const link = await FaultyLink.open(() => new DeepSocket().connect(socketPath));
  return Object.assign(link, { url: `postgres://${direct.username}@${link.address}${direct.pathname}` });
}
