import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createTestFolder } from '../../../../../../test/support/folders.ts';
import { appendToBox, listBox, makeBox } from './backup-box.ts';
import { formatPackage, parsePackage } from './package-file.ts';

const newBox = () => join(createTestFolder(), 'box');
const saved = (text: string, ...paths: string[]) => paths.map((path) => ({ path, text }));
const contents = (box: string) =>
  listBox(box).map(({ name, path }) => `${name} ${path} ${readFileSync(join(box, name), 'utf8')}`);

it('keeps the old box, and leaves nothing behind, when the new one cannot be completed', async () => {
  const box = newBox();
  await makeBox(box, saved('old', '/a'), 'fail');
  const tooMany = saved('new', ...Array.from({ length: 1025 }, (_, index) => `/n${index}`));
  await expect(makeBox(box, tooMany, 'replace')).rejects.toMatchObject({ code: 'limit-exceeded' });
  expect(contents(box)).toEqual(['0001 /a old']);
  await makeBox(box, saved('new', '/b'), 'replace');
  expect(contents(box)).toEqual(['0001 /b new']);
  expect(readdirSync(dirname(box))).toEqual(['box']);
});

it('holds each unit once', async () => {
  const box = newBox();
  await appendToBox(box, saved('old', '/a'), 'fail');
  await expect(appendToBox(box, saved('new', '/b', '/a'), 'fail')).rejects.toMatchObject({
    code: 'unit-exists',
  });
  expect(contents(box)).toEqual(['0001 /a old']);
  await appendToBox(box, saved('new', '/b', '/a'), 'replace');
  expect(contents(box)).toEqual(['0001 /a new', '0002 /b new']);
});

it('never replaces a folder that is not a box', async () => {
  const box = newBox();
  mkdirSync(box);
  writeFileSync(join(box, 'ledger.csv'), '');
  await expect(makeBox(box, saved('', '/a'), 'replace')).rejects.toThrow(/not a backup box/);
  expect(readdirSync(box)).toEqual(['ledger.csv']);
});

it('carries in a package a name that would close a comment', () => {
  const text = formatPackage('S', saved('unit=n;{ty=n;}', '/a*/n'));
  expect(text.match(/\*\//g)).toHaveLength(1);
  expect(parsePackage('p', text)).toEqual({ service: 'S', paths: ['/a*/n'], text });
});
