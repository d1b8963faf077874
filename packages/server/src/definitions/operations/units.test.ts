import { connect, type Schema } from '@yakan/store';
import { job, unit } from '../../../../definition-parser/src/definition.fixture.ts';
import { TestManager } from '../../manager.fixture.ts';

let manager: TestManager;
beforeAll(async () => {
  // Without an agent, a job that has started stays queued.
  manager = await TestManager.start({ agent: false });
});
afterAll(() => manager.stop());

const net = (name: string, lines = '') => unit(name, 'n', `ar=(f=a,t=b);${lines}`, job('a'), job('b'));

let groups = 0;
/** A job group of the test's own. */
async function group(...children: string[]): Promise<string> {
  const name = `g${++groups}`;
  await manager.define(unit(name, 'g', '', ...children));
  return `/${name}`;
}

const define = (parent: string, text: string, more = {}) =>
  manager.call('units/define', { parent, files: [{ name: 'a.def', text }], ...more });

const names = async (path: string) =>
  (await manager.call('units/list', { unit: path, select: { recursive: true } })).units
    .slice(1)
    .map((each) => each.path.slice(path.length + 1));

const described = async (path: string) => (await manager.call('units/describe', { unit: path })).units[0]!;
const values = async (path: string) => (await described(path)).values;
const refusal = (code: string, message: RegExp) => ({ code, message: expect.stringMatching(message) });

describe('define', () => {
  it('stores none of the units when one exists or is wrong, and lists every error', async () => {
    const g = await group(net('old'));
    await expect(define(g, net('new') + net('old'))).rejects.toMatchObject(refusal('unit-exists', /old/));
    await expect(define(g, net('new') + net('x', 'rg=0;\nmp=z;'))).rejects.toMatchObject(
      refusal('bad-definition', /2 errors:\n {2}a\.def:\d+:\d+: rg=0.*\n {2}a\.def:\d+:1: mp=z/),
    );
    expect(await names(g)).toEqual(['old', 'old/a', 'old/b']);
  });

  it('replaces in place, and keeps the el lines of the parent in step', async () => {
    const g = await group(net('n'));
    await define(`${g}/n`, unit('a', 'pj', 'sc="/x";') + job('c') + job('d'), { onExisting: 'replace' });
    expect(await names(`${g}/n`)).toEqual(['a', 'b', 'c', 'd']);
    expect(await values(`${g}/n`)).toMatchObject({
      el: ['a,pj,+0+0', 'b,j,+0+0', 'c,j,+240+48', 'd,j,+400+48'],
      ar: ['(f=a,t=b)'],
    });
  });

  it('checks the parent with its new child', async () => {
    const g = await group(net('n'));
    await expect(
      define(`${g}/n`, unit('a', 'rj', 'te="x";'), { onExisting: 'replace' }),
    ).rejects.toMatchObject(refusal('bad-definition', /recovery/));
    await expect(define(`${g}/n/a`, job('x'))).rejects.toMatchObject({ code: 'bad-definition' });
  });

  it('takes the later of two namesakes only when replacing, and says so', async () => {
    const g = await group();
    const twice = net('n', 'cm="1";') + net('n', 'cm="2";');
    await expect(define(g, twice)).rejects.toMatchObject(refusal('bad-definition', /more than once/));
    expect((await define(g, twice, { onExisting: 'replace' })).diagnostics).toMatchObject([
      { code: 'replaced-unit', line: 1 },
    ]);
    expect(await values(`${g}/n`)).toMatchObject({ cm: ['2'] });
  });

  it('does not replace a unit that appeared after the questions were asked', async () => {
    const g = await group(net('n'), net('m'));
    await expect(
      define(g, net('n') + net('m'), { onExisting: { [`${g}/n`]: 'replace' } }),
    ).rejects.toMatchObject(refusal('unit-exists', /\/m /));
  });

  it('audits the names of files and units, not their text', async () => {
    const g = await group();
    await define(g, net('n'));
    const db = connect<Schema>(manager.databaseUrl);
    const rows = await db.selectFrom('audit').select('details').where('target', '=', g).execute();
    await db.destroy();
    expect(rows).toEqual([{ details: { files: ['a.def'], units: [`${g}/n`], onExisting: 'fail' } }]);
  });

  it('survives a restart, and dates only what changed', async () => {
    const g = await group(net('n'), net('m'));
    const times = () =>
      Promise.all([g, `${g}/m`, `${g}/n/b`].map(async (path) => (await described(path)).updatedAt!));
    const before = await times();
    await manager.call('units/edit', { unit: `${g}/n/a`, changes: [{ key: 'cm', value: '"#' }] });
    await manager.stopManager();
    await manager.startManager();
    expect(await values(`${g}/n/a`)).toMatchObject({ cm: ['"#'] });
    expect((await times()).map((time, index) => time > before[index]!)).toEqual([false, false, true]);
  });
});

describe('a registered jobnet', () => {
  const replace = { onExisting: 'replace' };

  it('is not replaced, deleted, moved or restructured, but its settings change', async () => {
    const g = await group(net('n'), net('free'));
    const n = `${g}/n`;
    await manager.enter(n);
    for (const attempt of [
      () => define(g, net('n'), { ...replace, suspended: true }),
      () => define('/', unit(g.slice(1), 'g', '', net('n')), replace),
      () => define(n, job('b'), { ...replace, suspended: true }),
      () => define(n, job('c')),
      () => manager.call('units/delete', { unit: `${g}/*` }),
      () => manager.call('units/copy', { unit: n, to: `${g}/m`, move: true }),
      () => manager.call('units/edit', { unit: n, changes: [{ key: 'ar', value: '' }] }),
    ]) {
      await expect(attempt()).rejects.toMatchObject(refusal('wrong-state', /registered/));
    }
    const edit = {
      unit: g,
      select: { recursive: true, registered: true },
      changes: [{ key: 'prm', value: 'x' }],
    };
    expect((await manager.call('units/edit', edit)).changed).toEqual([`${n}/a`, `${n}/b`]);
    await manager.call('units/delete', { unit: g, select: { recursive: true, registered: false } });
    expect(await names(g)).toEqual(['n', 'n/a', 'n/b']);
  });

  it('is edited while suspended only with -S, and never where it runs', async () => {
    const n = `${await group(net('n'))}/n`;
    await manager.enter(n);
    await manager.call('registrations/suspend', { unit: n, evenIfRunning: true });
    const relate = { unit: n, changes: [{ key: 'ar', value: '(f=b,t=c)' }] };
    await expect(define(n, job('c'))).rejects.toMatchObject(refusal('wrong-state', /suspended/));
    await define(n, job('b') + job('c'), { ...replace, suspended: true });
    await expect(manager.call('units/edit', relate)).rejects.toMatchObject(
      refusal('wrong-state', /suspended/),
    );
    await manager.call('units/edit', { ...relate, suspended: true });
    await expect(define(n, job('a'), { ...replace, suspended: true })).rejects.toMatchObject(
      refusal('wrong-state', /running/),
    );
    expect(await values(n)).toMatchObject({ ar: ['(f=a,t=b)', '(f=b,t=c)'] });
  });

  it('keeps the connection of its connector', async () => {
    const g = await group(unit('n', 'n', '', unit('c', 'nc', 'ncr=/x;')));
    await manager.enter(`${g}/n`);
    await expect(
      manager.call('units/edit', { unit: `${g}/n/c`, changes: [{ key: 'ncr', value: '/y' }] }),
    ).rejects.toMatchObject(refusal('wrong-state', /connector/));
  });
});

describe('edit', () => {
  it('changes no unit when one of them cannot take the value', async () => {
    const g = await group(unit('n', 'n', '', job('a'), job('b', 'jd=nm;')));
    await expect(
      manager.call('units/edit', {
        unit: g,
        select: { recursive: true },
        changes: [{ key: 'abr', value: 'y' }],
      }),
    ).rejects.toMatchObject(refusal('bad-definition', /n\/b: abr=y cannot/));
    expect(await values(`${g}/n/a`)).not.toHaveProperty('abr');
  });

  it('gives each unit what it takes, and refuses what none takes', async () => {
    const g = await group(unit('n', 'n', '', net('inner')));
    const edit = (path: string, recursive: boolean) =>
      manager.call('units/edit', {
        unit: path,
        select: { recursive },
        changes: [
          { key: 'mp', value: 'y' },
          { key: 'fd', value: '5', on: 'jobnets' },
        ],
      });
    await expect(edit(`${g}/n/inner`, false)).rejects.toMatchObject(
      refusal('wrong-unit-type', /of mp does not apply/),
    );
    expect(await edit(g, true)).toEqual({ changed: [`${g}/n`, `${g}/n/inner`], warnings: [] });
    expect(await values(`${g}/n/inner`)).not.toHaveProperty('mp');
  });

  it('warns only of what the change brought', async () => {
    const g = await group(net('n', 'zz=1;'));
    const { warnings } = await manager.call('units/edit', {
      unit: `${g}/n`,
      changes: [{ key: 'ejn', value: 'none' }],
    });
    expect(warnings).toMatchObject([{ path: `${g}/n`, code: 'missing-reference' }]);
  });
});

describe('copy and delete', () => {
  it('renames with relations and ejn following', async () => {
    const g = await group(net('n'), net('m', 'ejn=n;'));
    await manager.call('units/copy', { unit: `${g}/n/a`, to: `${g}/n/z`, move: true });
    const { warnings } = await manager.call('units/copy', {
      unit: `${g}/n`,
      to: `${g}/k`,
      move: true,
      mode: '4444',
    });
    expect(warnings).toEqual([]);
    expect(await names(g)).toEqual(['k', 'k/z', 'k/b', 'm', 'm/a', 'm/b']);
    expect(await values(g)).toMatchObject({ el: ['k,n,+0+0', 'm,n,+0+0'] });
    expect(await values(`${g}/k`)).toMatchObject({ ar: ['(f=z,t=b,seq)'] });
    expect(await values(`${g}/m`)).toMatchObject({ ejn: ['k'] });
    expect(await described(`${g}/k/z`)).toMatchObject({ mode: '4444' });
  });

  it('moves a job out of its relations, and copies a jobnet into itself', async () => {
    const g = await group(net('n'), unit('m', 'n'));
    await manager.call('units/copy', { unit: `${g}/n/a`, to: `${g}/m`, move: true });
    await manager.call('units/copy', { unit: `${g}/m`, to: `${g}/m` });
    expect(await names(g)).toEqual(['n', 'n/b', 'm', 'm/a', 'm/m', 'm/m/a']);
    expect(await values(`${g}/n`)).toEqual({ ty: ['n'], el: ['b,j,+0+0'] });
  });

  it.each([
    ['n', 'n/x', 'bad-argument'],
    ['n/a', 'm', 'unit-exists'],
    ['n/a', 'n/b', 'unit-exists'],
    ['n/a', 'n/x;y', 'bad-definition'],
    ['n/*', 'new', 'unit-not-found'],
    ['sub', 'n', 'bad-definition'],
  ])('refuses to move %s to %s', async (from, to, code) => {
    const g = await group(net('n'), net('m'), unit('sub', 'g'));
    const before = await names(g);
    await expect(
      manager.call('units/copy', { unit: `${g}/${from}`, to: `${g}/${to}`, move: true }),
    ).rejects.toMatchObject({ code });
    expect(await names(g)).toEqual(before);
  });

  it('warns those that named what was deleted', async () => {
    const g = await group(net('n'), net('m', 'ejn=n;'));
    await define(g, net('waits', `eun=${g}/n/a;`));
    const { warnings } = await manager.call('units/delete', { unit: `${g}/n` });
    expect(warnings).toMatchObject([
      { path: `${g}/m`, key: 'ejn' },
      { path: `${g}/waits`, key: 'eun' },
    ]);
  });

  it('deletes neither / nor a unit of another kind than was asked for', async () => {
    await expect(
      manager.call('units/delete', { unit: '/', select: { recursive: true } }),
    ).rejects.toMatchObject({ code: 'bad-argument' });
    await expect(
      manager.call('units/delete', { unit: await group(), select: { only: 'jobs' } }),
    ).rejects.toMatchObject({ code: 'wrong-unit-type' });
  });
});
