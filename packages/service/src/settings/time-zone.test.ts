import { mkdtempSync, rmSync, symlinkSync, writeFileSync, mkdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isTimeZone } from '@yakan/core-model';
import { callerZone, hostZone } from './time-zone.ts';

const dir = mkdtempSync(join(tmpdir(), 'yakan-zone-'));
afterAll(() => rmSync(dir, { recursive: true }));

it("names the host's zone for TZ=:/etc/localtime, and none without TZ", () => {
  expect(isTimeZone(hostZone())).toBe(true);
  expect(callerZone({ TZ: ':/etc/localtime' })).toBe(hostZone());
  expect([callerZone({}), callerZone({ TZ: '' }), callerZone({ TZ: ':' })]).toEqual([
    undefined,
    undefined,
    'UTC',
  ]);
});

it('knows a link by the name of its target, and a copy by its rule', () => {
  mkdirSync(join(dir, 'zoneinfo/Asia'), { recursive: true });
  for (const name of ['zoneinfo/Asia/Tokyo', 'copy'])
    writeFileSync(join(dir, name), 'TZif2\0\0\n\0\nJST-9\n');
  symlinkSync('zoneinfo/Asia/Tokyo', join(dir, 'link'));
  expect(['link', 'copy'].map((name) => callerZone({ TZ: `:${join(dir, name)}` }))).toEqual([
    'Asia/Tokyo',
    'JST-9',
  ]);
});

it("refuses by name a file that is no zone's", () => {
  writeFileSync(join(dir, 'text'), 'JST-9\n');
  for (const TZ of [join(dir, 'text'), join(dir, 'missing'), dir])
    expect(() => callerZone({ TZ })).toThrow(`TZ=${TZ} is not`);
});
