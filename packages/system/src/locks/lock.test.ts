import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { createTestFolder } from '../../../../test/support/folders.ts';
import { lockHolders, tryLock, withLock } from './lock.ts';

describe('a lock', () => {
  it('has one holder at a time', async () => {
    const dir = createTestFolder();
    let holders = 0;
    const turn = async () => {
      holders += 1;
      await setImmediate();
      return holders--;
    };
    const seen = await Promise.all(Array.from({ length: 10 }, () => withLock(dir, 'control', turn)));
    expect(seen).toEqual(Array(10).fill(1));
    expect(readdirSync(dir)).toEqual([]);
  });

  it('lapses when its process has ended, though another has the pid', () => {
    const dir = createTestFolder();
    writeFileSync(join(dir, `manager.${process.ppid}.earlier-1.0`), '');
    expect(lockHolders(dir, 'manager')).toEqual([]);
    expect(tryLock(dir, 'manager')).toBeDefined();
    expect(lockHolders(dir, 'manager')).toMatchObject([{ pid: process.pid }]);
    expect(readdirSync(dir)).toHaveLength(1);
  });
});
