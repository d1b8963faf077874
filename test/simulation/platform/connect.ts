/** The store's connection pool. The lease and the taking of a service run their own statements through it. */
import { CompiledQuery, Kysely, PostgresDialect } from 'kysely';
import { scene } from '../scene.ts';
import { connectionBroke, type Session } from '../world/database.ts';
import { world } from '../world/world.ts';

export * from '../../../packages/store/src/connection/connect.ts';

/** By how they begin. */
const STATEMENTS = {
  call: ([statement], session) => [statement(session)],
  'set idle_session_timeout': (_parameters, session, text) => {
    session.idleLimit = Number(text.split('=')[1]);
    return [];
  },
  'insert into "services" ("name", "term")': (parameters, session) => {
    const names = parameters.slice(0, -1).filter((_, index) => index % 2 === 0);
    for (const name of names) scene.database.service(name).term = parameters.at(-1);
    world.note('term begun', `by ${session.client.name}`);
    return [];
  },
  'insert into "services" ("name", "epoch")': ([name]) => [{ epoch: ++scene.database.service(name).epoch }],
  'select from services where': ([names, term]) =>
    names.filter((name) => scene.database.service(name).term !== term),
};

function execute(session: Session, text: string, parameters = []) {
  const known = Object.keys(STATEMENTS).find((start) => text.startsWith(start));
  if (!known && text !== 'select') throw new TypeError(`${text} is not simulated`);
  return scene.database.query(session, () => {
    const rows = known ? STATEMENTS[known](parameters, session, text) : [];
    return { rows, rowCount: rows.length, command: 'SELECT' };
  });
}

export function connect(_url: string, { single = false, admit, signal } = {}) {
  const { database } = scene;
  const sessions = new Set<Session>();
  const idle = [];
  const waiting = [];
  let borrowed = 0;
  let whenAllAreBack;
  const hangUpAll = () => sessions.forEach((session) => database.hangUp(session));
  signal?.addEventListener('abort', hangUpAll);

  function giveBack(): void {
    borrowed--;
    waiting.shift()?.();
    if (borrowed === 0) whenAllAreBack?.();
  }

  async function open() {
    signal?.throwIfAborted();
    if (whenAllAreBack) throw connectionBroke();
    const session = database.openSession();
    sessions.add(session);
    const query = (text, parameters) => execute(session, text, parameters);
    await (admit?.(query) ?? query('select')).catch((error) => {
      database.hangUp(session);
      throw error;
    });
    const client = {
      query,
      release() {
        if (!session.isBroken) idle.push(client);
        giveBack();
      },
    };
    return client;
  }

  const pool = {
    async connect() {
      while (single && borrowed > 0) await new Promise((resolve) => waiting.push(resolve));
      borrowed++;
      try {
        return idle.pop() ?? (await open());
      } catch (error) {
        giveBack();
        throw error;
      }
    },
    async end() {
      await new Promise((resolve) => {
        whenAllAreBack = resolve;
        if (borrowed === 0) resolve();
      });
      hangUpAll();
    },
  };
  return new Kysely({ dialect: new PostgresDialect({ pool }) });
}

/** Runs a function on the server, as one statement. */
export async function call<T>(db, statement: (session: Session) => T): Promise<T> {
  return (await db.executeQuery(CompiledQuery.raw('call', [statement]))).rows[0];
}

export const isReachable = (db) => call(db, () => true).catch(() => false);
