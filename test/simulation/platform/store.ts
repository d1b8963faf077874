/** The store, with those of its queries that a running manager makes played on the simulated database. */
import { CommitInDoubt, ownedByAnother } from '../../../packages/store/src/index.ts';
import { scene } from '../scene.ts';
import { call } from './connect.ts';

export * from '../../../packages/store/src/index.ts';

export const migrate = (db) => call(db, () => undefined);

export async function commit({ db, service, epoch }, changes): Promise<void> {
  const passed = await call(db, () => scene.database.commit(service, epoch, changes)).catch((cause) => {
    throw cause.code ? new CommitInDoubt('The database did not answer the commit.', { cause }) : cause;
  });
  if (!passed) throw ownedByAnother(service);
}

const read = ({ db, service }, what) => call(db, () => what(scene.database.service(service).tables));

export const loadService = (ownership) => read(ownership, (tables) => tables.service());
export const loadRunRows = (ownership, execIds) => read(ownership, (tables) => tables.runs(execIds));
export const loadDefinition = (ownership, id) => read(ownership, (tables) => tables.definition(id));
export const loadMessages = (ownership) => read(ownership, () => []);
/** The ledger decides nothing, so it is left out. */
export const readLedgerRuns = (db) => call(db, () => []);

export const loadActionConfiguration = (db) => call(db, () => null);

export const loadDirectory = (db) => call(db, () => structuredClone(scene.database.directory));
export const editDirectory = (db, edit) =>
  call(db, () => structuredClone((scene.database.directory = edit(scene.database.directory))));

export const saveHome = (db, id, _services, body) =>
  call(db, () => scene.database.homes.set(id, JSON.stringify(body)));
export const loadHomes = (db) =>
  call(db, () =>
    [...scene.database.homes].map(([id, body]) => ({
      id,
      body: JSON.parse(body),
      isPresent: scene.database.holders(`presence ${id}`).length > 0,
    })),
  );
