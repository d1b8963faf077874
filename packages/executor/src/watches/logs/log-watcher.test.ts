import {
  appendFileSync,
  closeSync,
  copyFileSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  utimesSync,
  writeSync,
} from 'node:fs';
import { jest } from '@jest/globals';
import { encodeText } from '@yakan/core-model';
import fc from 'fast-check';
import { Site, until } from '../../agent.fixture.ts';
import { filter, Looker, logWatch, watchTask } from '../watches.fixture.ts';
import { compress } from './rotations.fixture.ts';

type Keys = Parameters<typeof logWatch>[1];

let site: Site;
let log: string;
let looker: Looker;
beforeEach(async () => {
  site = await Site.open();
  log = site.path('app.log');
});
afterEach(async () => {
  await looker.close();
  await site.close();
});

const look = async () => (await looker.look()).map(({ LFDATA }) => LFDATA);
const append = (data: string | Uint8Array, file = log) => appendFileSync(file, data);

function follow(content: string | Uint8Array | undefined, keys: Keys = {}, environment = {}) {
  if (content !== undefined) site.write(log, content);
  looker = new Looker(site, watchTask(logWatch([log], keys)), {}, {}, environment);
  return look();
}

/** Writes in place, and dates the file as a writer that has since paused would leave it. */
let pausedAt = 1000;
function overwrite(position: number, text: string) {
  const file = openSync(log, 'r+');
  writeSync(file, text, position);
  closeSync(file);
  utimesSync(log, ++pausedAt, pausedAt);
}

describe('what is trapped', () => {
  it('is what meets all patterns of some lftpd, and of no lfmks', async () => {
    const keys = {
      traps: [filter('ERROR', '!retry'), filter('^FATAL')],
      exclusions: [filter('test', 'only')],
    };
    await follow('', keys);
    append('ERROR a\nERROR retry\nFATAL retry\nnot FATAL\nERROR test only\nERROR test\r\n');
    expect(await look()).toEqual(['ERROR a', 'FATAL retry', 'ERROR test']);
  });

  it('names the file of each record', async () => {
    const other = site.write('other.log');
    await follow('', { files: [log, other, log] });
    append('b\n', other);
    append('a\n');
    expect(await looker.look()).toEqual([
      { LFFNAME: log, LFDATA: 'a' },
      { LFFNAME: other, LFDATA: 'b' },
    ]);
  });

  it('begins at the end, with a line that is half written', async () => {
    expect(await follow('old\nhal')).toEqual([]);
    append('f\n');
    expect(await look()).toEqual(['half']);
  });

  it('begins at the top of a file that is made later', async () => {
    expect(await follow(undefined)).toEqual([]);
    append('first\n');
    expect(await look()).toEqual(['first']);
  });

  it.each<[Keys, string, string[]]>([
    [{ header: { size: 2, unit: 'lines' } }, 'h\nh\na\n', ['a']],
    [{ header: { size: 3, unit: 'bytes' } }, 'h\nha\n', ['a']],
    [{ record: { kind: 'delimited', delimiter: ',' } }, 'a\nb,c,d', ['a\nb', 'c']],
    [
      { record: { kind: 'fixed', bytes: 3 }, header: { size: 1, unit: 'lines' } },
      'hhha\0abbbc',
      ['a a', 'bbb'],
    ],
  ])('reads %j, however the bytes arrive', async (keys, content, records) => {
    expect(await follow(content, { ...keys, readsFromTop: true })).toEqual(records);
    await looker.close();
    const found = await follow('', keys);
    for (const char of content) {
      append(char);
      found.push(...(await look()));
    }
    expect(found).toEqual(records);
  });

  it('takes the start of a huge record once, and passes over a hole', async () => {
    await follow('', { maxEventBytes: 4 });
    append(`long${'x'.repeat(700_000)}`);
    expect(await look()).toEqual(['long']);
    await looker.restart();
    append(`tail\n${'\0'.repeat(700_000)}next\n`);
    expect(await look()).toEqual(['next']);
  });

  it('refuses a missing file with lfcre, a folder, and a pattern that cannot be used', async () => {
    await expect(follow(undefined, { failsWithoutFile: true })).rejects.toMatchObject({ returnCode: 55 });
    mkdirSync(log);
    await expect(follow(undefined)).rejects.toThrow('not a regular file');
    expect(() => follow(undefined, { traps: [filter('\\(a\\)\\1')] })).toThrow(
      expect.objectContaining({ returnCode: 90 }),
    );
  });
});

describe.each(['utf-8', 'cp932', 'euc-jp'] as const)('a log in %s', (encoding) => {
  it('is matched and cut by whole characters, though one is written in two halves across a restart', async () => {
    await follow('', { traps: [filter('異常終了')], maxEventBytes: encoding === 'utf-8' ? 14 : 9 });
    const bytes = encodeText('売上表の処理が異常終了しました\n', encoding);
    append(bytes.subarray(0, 5));
    expect(await look()).toEqual([]);
    await looker.restart();
    append(bytes.subarray(5));
    expect(await look()).toEqual(['売上表の']);
  });
});

it('lets the locale settle a record that is valid in two encodings', async () => {
  expect(await follow(encodeText('ｱｲｳｴ\n', 'cp932'), { readsFromTop: true }, { LANG: 'ja_JP.SJIS' })).toEqual(
    ['ｱｲｳｴ'],
  );
});

describe.each([false, true])('rotation, with the agent down meanwhile: %s', (isDown) => {
  const next = async () => {
    if (isDown) await looker.restart();
    return look();
  };

  it('s goes on to the new file, and still reads what is added to the old one', async () => {
    await follow('');
    renameSync(log, site.path('moved'));
    append('old\n', site.path('moved'));
    append('new\n');
    expect(await next()).toEqual(['old', 'new']);
    append('late\n', site.path('moved'));
    expect(await next()).toEqual(['late']);
  });

  it('s2 finishes the old file, for as long as the new one is empty', async () => {
    await follow('h\n', { fileFormat: 'rotated', header: { size: 1, unit: 'lines' } });
    append('a\n');
    renameSync(log, `${log}.1`);
    append('');
    expect(await next()).toEqual(['a']);
    append('late\nunfinished', `${log}.1`);
    append('h\nb\n');
    expect(await next()).toEqual(['late', 'unfinished', 'b']);
    expect(await next()).toEqual([]);
  });

  it('s2 reads a generation that came and went between two looks, and no older one', async () => {
    utimesSync(site.write('app.log.3', 'older\n'), 1, 1);
    await follow('', { fileFormat: 'rotated' });
    for (const [age, line] of [
      [2, 'a\n'],
      [1, 'b\n'],
    ] as const) {
      append(line);
      utimesSync(log, 10 - age, 10 - age);
      renameSync(log, `${log}.${age}`);
    }
    site.write('app.log.bak', 'copy\n');
    append('c\n');
    expect(await next()).toEqual(['a', 'b', 'c']);
  });

  it('s2 finishes a deleted file if it has it open, and otherwise says that it could not', async () => {
    await follow('read\n', { fileFormat: 'rotated' });
    append('a\n');
    site.write('new', 'b\n');
    renameSync(site.path('new'), log);
    expect(await next()).toEqual(isDown ? ['b'] : ['a', 'b']);
    expect(looker.losses).toHaveLength(isDown ? 1 : 0);
  });

  it.each([undefined, 'read\n'])(
    's2 reads an unseen generation though the one before it, %j, is not there',
    async (first) => {
      // The first look falls in the very millisecond in which the older generation was made.
      const { mtimeMs } = statSync(site.write('app.log.9', 'older\n'));
      const clock = jest.spyOn(Date, 'now').mockReturnValue(Math.floor(mtimeMs));
      await follow(first, { fileFormat: 'rotated' }).finally(() => clock.mockRestore());
      // File times are coarse.
      const lookedAt = Date.now() + 1;
      await until(() => statSync(site.write('clock', 'tick')).mtimeMs > lookedAt);
      await looker.restart();
      rmSync(log, { force: true });
      const hasBirths = statSync(site.write('app.log.1', 'unseen\n')).birthtimeMs > 0;
      append('current\n');
      expect(await next()).toEqual(hasBirths ? ['unseen', 'current'] : ['current']);
    },
  );

  it('keeps its place in a file that is out of reach for a while', async () => {
    await follow('read\n', { fileFormat: 'rotated' });
    renameSync(site.home, `${site.home}.away`);
    expect(await next()).toEqual([]);
    renameSync(`${site.home}.away`, site.home);
    append('a\n');
    expect(await next()).toEqual(['a']);
  });

  it.each([['b'], ['same size'], ['longer than it was']])(
    'w2 begins again in a file that was emptied and now holds %j',
    async (line) => {
      await follow('old line.\n', { fileFormat: 'truncated' });
      site.write(log, `${line}\n`);
      expect(await next()).toEqual([line]);
    },
  );

  it('finds the rest of an emptied file in its copy', async () => {
    await follow('read\n', { fileFormat: 'truncated' });
    append('a\n');
    copyFileSync(log, `${log}.1`);
    truncateSync(log);
    append('b\n');
    expect(await next()).toEqual(['a', 'b']);
    append('c\n');
    expect(await next()).toEqual(['c']);
  });

  it('reads no generation of a neighbour', async () => {
    log = site.path('web1.log');
    await follow('', { fileFormat: 'rotated' });
    for (const name of ['web1.log', 'web2.log', 'web10.log']) {
      append(`${name}\n`, site.path(name));
      renameSync(site.path(name), site.path(`${name}.1`));
    }
    append('new\n');
    expect(await next()).toEqual(['web1.log', 'new']);
  });

  it('finds the copy of a log that was empty, each time, though the records are the same', async () => {
    await follow('', { fileFormat: 'truncated' });
    for (const time of [1, 2]) {
      await until(() => statSync(site.write('clock', 'tick')).mtimeMs > statSync(log).mtimeMs);
      append('a\n');
      copyFileSync(log, `${log}.1`);
      truncateSync(log);
      expect([time, await next(), await next()]).toEqual([time, ['a'], []]);
    }
    expect(looker.losses).toEqual([]);
  });

  it('takes no backup for a generation', async () => {
    await follow('');
    append('a\n');
    copyFileSync(log, `${log}.20270501`);
    expect(await next()).toEqual(['a']);
    copyFileSync(log, `${log}.20270502`);
    renameSync(log, `${log}.1`);
    append('b\n');
    expect(await next()).toEqual(['b']);
  });

  it('reads on in a compressed copy of any size, and names one that it cannot read', async () => {
    await follow('read\n');
    const lines = Array.from({ length: 3000 }, (_, index) => `${index}`.padEnd(200, '.'));
    append(`${lines.join('\n')}\n`);
    copyFileSync(log, `${log}.2`);
    compress(`${log}.2`);
    site.write('app.log.1.xz', 'packed');
    site.write(log, 'b\n');
    expect(await next()).toEqual([...lines, 'b']);
    expect(looker.losses).toEqual([expect.stringMatching(/app.log.1.xz was not read: .* not with gzip/)]);
  });

  it('reads the other logs while one cannot be read', async () => {
    const other = site.path('other.log');
    await follow('', { files: [other, log] });
    mkdirSync(other);
    append('a\n');
    expect(await next()).toEqual(['a']);
    expect(looker.blind).toEqual([`cannot watch ${other}: it is not a regular file`]);
  });

  it('w1 follows the writer round, and takes no remnant of the last lap for a record', async () => {
    await follow('old one\n', { fileFormat: 'overwritten' });
    overwrite(8, 'second line\nthird\n');
    expect(await next()).toEqual(['second line', 'third']);
    overwrite(26, 'end\n');
    overwrite(0, 'top\n');
    expect(await next()).toEqual(['end', 'top']);
    overwrite(4, 'over two of them\n');
    expect(await next()).toEqual(['over two of them']);
    expect(await next()).toEqual([]);
  });
});

it('goes on from a cursor that version 0.1 saved, on a file that has been rotated twice since', async () => {
  site.write('app.log.3', 'older\n');
  await follow('read\n');
  looker.state = JSON.stringify(JSON.parse(looker.state).map(({ cursor }) => ({ cursor })));
  await until(() => statSync(site.write('clock', 'tick')).mtimeMs > statSync(log).mtimeMs);
  for (const age of [2, 1]) {
    append(`${age}\n`);
    renameSync(log, `${log}.${age}`);
  }
  append('0\n');
  await looker.restart();
  expect(await look()).toEqual(['2', '1', '0']);
});

it('w1 finds the writer in a file that had wrapped before, and loses nothing to a crash', async () => {
  await follow(`new\nld\nolder\n${'\0'.repeat(100)}`, { fileFormat: 'overwritten' });
  overwrite(4, 'a\nb\n');
  await looker.crashInLook();
  expect(await look()).toEqual(['a', 'b']);
});

it('gives every line once and in order, whatever the mix of writes, rotations, looks and crashes', async () => {
  const step = fc.oneof(fc.integer({ min: 1, max: 40 }), fc.constantFrom('rotate', 'look', 'crash'));
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 30, size: 'max' }), async (steps) => {
      rmSync(site.home, { recursive: true });
      mkdirSync(site.home);
      const found = await follow('', { fileFormat: 'rotated' });
      const lines: string[] = [];
      let unwritten = Buffer.alloc(0);
      const write = (count: number) => {
        if (count > 0) append(unwritten.subarray(0, count));
        unwritten = unwritten.subarray(count);
      };
      for (const [index, each] of steps.entries()) {
        if (each === 'look') found.push(...(await look()));
        else if (each === 'crash') await looker.crashInLook();
        else if (each === 'rotate') {
          write(unwritten.length);
          utimesSync(log, index, index);
          renameSync(log, `${log}.${index}`);
          append('');
        } else {
          lines.push(`${index} 件目の処理`);
          unwritten = Buffer.concat([unwritten, Buffer.from(`${lines.at(-1)}\n`)]);
          write(each);
        }
      }
      append(Buffer.concat([unwritten, Buffer.from('last\n')]));
      expect([...found, ...(await look())]).toEqual([...lines, 'last']);
      await looker.close();
    }),
    { seed: 6, numRuns: 40 },
  );
});
