import { readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createTestFolder } from '../../../../test/support/folders.ts';
import { SchedulerLogFiles } from './scheduler-log-files.ts';

const BLANK = {
  path: null,
  execId: null,
  status: null,
  code: null,
  agent: null,
  jobNumber: null,
  reason: null,
};
const entry = (type: string) => ({ ...BLANK, type, at: '2027-05-01T02:00:00.000+09:00', messageId: 'ID' });
const line = (type: string) => `${type} 2027/05/01 02:00:00 ID S\n`;

function site(mostBytes?: number) {
  const folder = createTestFolder();
  const path = (file: number) => join(folder, `ajs-log${file}.log`);
  const open = () => new SchedulerLogFiles('S', folder, join(folder, 'position'), mostBytes);
  return { open, path, read: (file: number) => readFileSync(path(file), 'utf8') };
}

it('goes on in the other file when one is full, also after a restart', () => {
  const { open, read } = site(2 * line('A').length);
  for (const [id, type] of [...'ABCDE'].entries()) open().append([entry(type)], id);
  expect([read(1), read(2), open().lastId()]).toEqual([line('E'), line('C') + line('D'), 4]);
});

it('copies the file in use to the other, and empties it', () => {
  const { open, read, path } = site();
  const files = open();
  files.append([entry('A')], 1);
  expect(files.rotate('copy')).toBe(path(1));
  files.append([entry('B')], 2);
  expect([read(1), read(2)]).toEqual([line('B'), line('A')]);
});

it('finishes a write that was cut short, and repeats nothing', () => {
  const { open, read, path } = site();
  // An append fails as long as a link to a missing folder is in the file's place.
  symlinkSync('/nonexistent/log', path(1));
  expect(() => open().append([entry('A'), entry('B')], 2)).toThrow();
  rmSync(path(1));
  writeFileSync(path(1), `${line('A')}B 20`);
  expect([open().lastId(), open().lastId(), read(1)]).toEqual([2, 2, line('A') + line('B')]);
});
