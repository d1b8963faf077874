import { ROOT_PATH, type UnitPath } from '@yakan/core-model';
import { type RawBuilder, sql } from 'kysely';

/** The column names this unit or one below it. A range, since `0` follows `/` and LIKE would read `%` and `_` in names. */
export function atOrBelow(column: string, path: UnitPath): RawBuilder<boolean> {
  const name = sql.id(column);
  const stem = path === ROOT_PATH ? '' : path;
  return sql<boolean>`(${name} = ${path} or (${name} >= ${`${stem}/`} and ${name} < ${`${stem}0`}))`;
}
