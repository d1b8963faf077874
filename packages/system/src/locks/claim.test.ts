import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { createTestFolder } from '../../../../test/support/folders.ts';
import { claimants, tryClaim, withClaim } from './claim.ts';

describe('a claim', () => {
  it('has one holder at a time', async () => {
    const dir = createTestFolder();
    let holders = 0;
    const turn = async () => {
      holders += 1;
      await setImmediate();
      return holders--;
    };
    const seen = await Promise.all(Array.from({ length: 10 }, () => withClaim(dir, 'control', turn)));
    expect(seen).toEqual(Array(10).fill(1));
    expect(readdirSync(dir)).toEqual([]);
  });

  it('lapses when its process has ended, though another has the pid', () => {
    const dir = createTestFolder();
    writeFileSync(join(dir, `manager.${process.ppid}.earlier-1.0`), '');
    expect(claimants(dir, 'manager')).toEqual([]);
    expect(tryClaim(dir, 'manager')).toBeDefined();
    expect(claimants(dir, 'manager')).toMatchObject([{ pid: process.pid }]);
    expect(readdirSync(dir)).toHaveLength(1);
  });
});
