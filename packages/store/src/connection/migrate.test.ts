import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createTestDatabase, query } from '../../../../test/support/database.ts';
import { createTestFolder } from '../../../../test/support/folders.ts';
import { connect } from './connect.ts';
import { migrate } from './migrate.ts';

const FIRST = { '0001_units.sql': "create table units (name text); insert into units values ('夜間');" };
const SECOND = { '0002_size.sql': 'alter table units add size int default 7' };

async function migrateTo(url: string, files: Record<string, string>) {
  const dir = createTestFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(dir, name), text);
  const db = connect(url);
  await migrate(db, dir).finally(() => db.destroy());
}

describe('migrate', () => {
  let url: string;
  beforeEach(async () => {
    url = await createTestDatabase();
  });

  it('applies only what is missing', async () => {
    await migrateTo(url, FIRST);
    await migrateTo(url, { ...FIRST, ...SECOND });
    expect(await query(url, 'select * from yakan.units')).toEqual([{ name: '夜間', size: 7 }]);
  });

  it('applies each file once when twenty start together', async () => {
    await Promise.all(Array.from({ length: 20 }, () => migrateTo(url, { ...FIRST, ...SECOND })));
    expect(await query(url, 'select * from yakan.units')).toEqual([{ name: '夜間', size: 7 }]);
  });

  it('changes nothing when a file fails', async () => {
    await migrateTo(url, FIRST);
    const failing = migrateTo(url, { ...FIRST, ...SECOND, '0003_bad.sql': 'select 1 / 0' });
    await expect(failing).rejects.toThrow('0003_bad.sql: division by zero');
    expect(await query(url, 'select * from units')).toEqual([{ name: '夜間' }]);
  });

  it('refuses a newer schema', async () => {
    await migrateTo(url, { ...FIRST, ...SECOND });
    await expect(migrateTo(url, FIRST)).rejects.toMatchObject({ code: 'schema-too-new' });
  });

  it('refuses a gap in the numbers', async () => {
    await expect(migrateTo(url, SECOND)).rejects.toThrow('0002_size.sql is out of sequence');
  });

  it('needs no more than a schema that an administrator has made', async () => {
    const asUser = url.replace('yakan@', 'schema_owner@');
    await query(url, 'create role schema_owner login');
    await expect(migrateTo(asUser, FIRST)).rejects.toThrow('CREATE SCHEMA yakan: permission denied');
    await query(url, 'create schema yakan authorization schema_owner');
    await migrateTo(asUser, FIRST);
    expect(await query(asUser, 'select * from units')).toHaveLength(1);
  });
});
