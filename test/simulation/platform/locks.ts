/** The store's advisory locks. */
import { scene } from '../scene.ts';

export * from '../../../packages/store/src/standby/locks.ts';

const onServer = async (query, statement) => (await query('call', [statement])).rows[0];

export const tryLocks = (query, kind: string, names: string[]) =>
  onServer(query, (session) => {
    const locks = names.map((name) => `${kind} ${name}`);
    if (locks.flatMap((lock) => scene.database.holders(lock)).some((holder) => holder !== session))
      return false;
    for (const lock of locks) session.locks.add(lock);
    return true;
  });

export const unlock = (query, kind: string, names: string[]) =>
  onServer(query, ({ locks }) => names.forEach((name) => locks.delete(`${kind} ${name}`)));

export const markWorker = (query, services: string[]) =>
  onServer(query, ({ locks }) => services.forEach((name) => locks.add(`worker ${name}`)));

export const endWorkers = (query, services: string[]) =>
  onServer(query, () => {
    for (const worker of services.flatMap((name) => scene.database.holders(`worker ${name}`)))
      worker.isEnded = true;
  });
