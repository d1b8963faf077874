import {
  appendFileSync,
  closeSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeSync,
} from 'node:fs';
import { basename } from 'node:path';
import { instant } from '@yakan/core-model';
import { Site, until } from '../../agent.fixture.ts';
import { OWN_FILES } from '../../files/files.ts';
import { fileWatch, Looker, watchTask } from '../watches.fixture.ts';
import { seenAs } from './folder-state.ts';
import { matchesWildcard } from './watched-path.ts';

let site: Site;
beforeEach(async () => {
  site = await Site.open();
});
afterEach(() => site.close());

const onLinux = process.platform === 'linux' ? it : it.skip;

function watch(
  name: string,
  keys: Parameters<typeof fileWatch>[1] = {},
  rest: Parameters<typeof watchTask>[1] = {},
) {
  const looker = new Looker(site, watchTask(fileWatch(site.path(name), keys), rest));
  return async () =>
    (await looker.look()).map(({ FLCOND, FLFNAME = '' }) => `${FLCOND} ${basename(FLFNAME)}`);
}

describe('file monitoring', () => {
  it('passes on the name, condition, time and size', async () => {
    const looker = new Looker(site, watchTask(fileWatch(site.path('a'))));
    await looker.look();
    const written = new Date(2027, 4, 1, 2, 3, 4);
    utimesSync(site.write('a', '12345'), written, written);
    const time = '2027/05/01.02:03:04';
    expect(await looker.look()).toEqual([
      { FLFNAME: site.path('a'), FLCOND: 'c', FLCTIME: time, FLMTIME: time, FLSIZE: '5' },
    ]);
    expect(await looker.look()).toEqual([]);
  });

  it('takes a file that was there at the start only with flco, or once it is made again', async () => {
    site.write('a');
    const look = watch('a');
    expect(await look()).toEqual([]);
    expect(await watch('a', { acceptsExisting: true })()).toEqual(['c a']);
    appendFileSync(site.path('a'), 'more');
    expect(await look()).toEqual([]);
    renameSync(site.write('next'), site.path('a'));
    expect(await look()).toEqual(['c a']);
  });

  it('takes a file that came between the start of the job and the first look', async () => {
    const hasBirths = statSync(site.write('a')).birthtimeMs > 0;
    expect(await watch('a', {}, { since: instant(Date.now() - 60_000) })()).toEqual(hasBirths ? ['c a'] : []);
  });

  it('sees a deletion only of a file that it has seen', async () => {
    const look = watch('a', { changes: ['deleted'] });
    expect(await look()).toEqual([]);
    site.write('a');
    expect(await look()).toEqual([]);
    rmSync(site.path('a'));
    expect(await look()).toEqual(['d a']);
    expect(await look()).toEqual([]);
  });

  it('tells a change of size from one of time, and takes creation for neither', async () => {
    const looks = [watch('a', { changes: ['resized'] }), watch('a', { changes: ['modified'] })];
    const look = () => Promise.all(looks.map((each) => each()));
    await look();
    site.write('a');
    expect(await look()).toEqual([[], []]);
    utimesSync(site.path('a'), 1000, 1000);
    expect(await look()).toEqual([[], ['m a']]);
    utimesSync(site.write('a', 'longer'), 1000, 1000);
    expect(await look()).toEqual([['s a'], []]);
  });

  it('fires once for each file of a wildcard, oldest first, in a folder that is made later', async () => {
    const look = watch('in/*.csv');
    expect(await look()).toEqual([]);
    mkdirSync(site.path('in/folder.csv'), { recursive: true });
    for (const [at, name] of ['b.csv', 'a.csv', 'c.txt', '.part.csv'].entries())
      utimesSync(site.write(`in/${name}`), at, at);
    expect(await look()).toEqual(['c b.csv', 'c a.csv']);
    site.write('in/日本語.csv');
    expect(await look()).toEqual(['c 日本語.csv']);
  });

  onLinux('waits for a writer to close the file, but not for a reader', async () => {
    const looker = new Looker(site, watchTask(fileWatch(site.path('a'))));
    await looker.look();
    const [writer, reader] = [openSync(site.path('a'), 'w'), openSync(site.path('a'), 'r')];
    expect(await looker.look()).toEqual([]);
    expect(await looker.look()).toEqual([]);
    writeSync(writer, 'whole');
    closeSync(writer);
    expect(await looker.look()).toMatchObject([{ FLCOND: 'c', FLSIZE: '5' }]);
    closeSync(reader);
  });

  it('replaces variables, whose values hold no wildcard', async () => {
    const task = watchTask(fileWatch('$IN$/?AJS2F?.*'), { macros: { AJS2F: '*$IN$' } });
    const looker = new Looker(site, task, { IN: site.home });
    await looker.look();
    site.write('x$IN$.csv');
    expect(await looker.look()).toEqual([]);
    site.write('*$IN$.csv');
    expect(await looker.look()).toMatchObject([{ FLFNAME: site.path('*$IN$.csv') }]);
  });

  it('says so when a name that matches is not UTF-8', async () => {
    closeSync(openSync(Buffer.concat([Buffer.from(site.path('a')), Buffer.from([0x93, 0xfa])]), 'w'));
    const looker = new Looker(site, watchTask(fileWatch(site.path('a*'))));
    await looker.look();
    expect(looker.blind).toEqual([expect.stringContaining('not UTF-8')]);
  });

  it('names an entry that cannot be read, and sees the others', async () => {
    symlinkSync('a', site.path('a'));
    const looker = new Looker(site, watchTask(fileWatch(site.path('*'))));
    await looker.look();
    site.write('b');
    expect(await looker.look()).toMatchObject([{ FLFNAME: site.path('b') }]);
    expect(looker.blind).toEqual([expect.stringMatching(/\/a: .*ELOOP/)]);
    rmSync(site.path('a'));
    await looker.look();
    expect(looker.blind).toEqual([]);
  });

  it.each(['older', 'newer'])(
    'fires nothing again after an %s, empty folder stood in for its own',
    async (age) => {
      const bornAt = (name: string) => (mkdirSync(site.path(name)), statSync(site.path(name)).birthtimeMs);
      const first = bornAt(age === 'older' ? 'empty' : 'in');
      await until(() => statSync(site.write('clock', 'tick')).mtimeMs > first);
      bornAt(age === 'older' ? 'in' : 'empty');
      site.write('in/old');
      const looker = new Looker(site, watchTask(fileWatch(site.path('in/*'))));
      await looker.look();
      renameSync(site.path('in'), site.path('share'));
      renameSync(site.path('empty'), site.path('in'));
      expect(await looker.look()).toEqual([]);
      expect(looker.blind).toHaveLength(age === 'older' && first > 0 ? 1 : 0);
      site.write('share/new');
      renameSync(site.path('share'), site.path('in'));
      expect(await looker.look()).toMatchObject([{ FLFNAME: site.path('in/new') }]);
    },
  );

  onLinux('takes as old the files of a share that is mounted after it began', async () => {
    const share = mkdtempSync('/dev/shm/yakan-');
    try {
      const look = watch('mount/*');
      const { mtimeMs } = statSync(site.write(`${share}/old`));
      await until(() => Date.now() > mtimeMs + 1);
      await look();
      const lookedAt = Date.now();
      await until(() => statSync(site.write('clock', 'tick')).mtimeMs > lookedAt);
      site.write(`${share}/new`);
      symlinkSync(share, site.path('mount'));
      const isMount = statSync(share).dev !== statSync(site.home).dev;
      expect(await look()).toEqual(isMount ? ['c new'] : ['c old', 'c new']);
    } finally {
      rmSync(share, { recursive: true });
    }
  });

  it('goes on from the list of files that version 0.1 saved, though the folder is away at first', async () => {
    const looker = new Looker(site, watchTask(fileWatch(site.path('*'))));
    looker.state = JSON.stringify([seenAs('old', await OWN_FILES.stat(site.write('old')))]);
    site.write('new');
    renameSync(site.home, `${site.home}.away`);
    expect(await looker.look()).toEqual([]);
    renameSync(`${site.home}.away`, site.home);
    expect(await looker.look()).toMatchObject([{ FLFNAME: site.path('new') }]);
  });

  it.each([
    ['a*a', 'a', false],
    ['a*a', 'aa', true],
    ['*b*b', 'ab', false],
    ['a*b*c', 'a-c-b-c', true],
    ['.*', '.a', true],
    ['?*', 'a', false],
  ])('matches %s against %s: %s', (pattern, name, matches) => {
    expect(matchesWildcard(name, pattern.split('*'))).toBe(matches);
  });
});
