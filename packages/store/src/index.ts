export { checkDatabase, connect } from './connection/connect.ts';
export { migrate } from './connection/migrate.ts';
export {
  embeddedDatabaseUrl,
  findEmbeddedDatabase,
  startEmbeddedDatabase,
  stopEmbeddedDatabase,
} from './embedded/embedded-database.ts';
