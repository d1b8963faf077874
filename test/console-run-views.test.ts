import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { TestManager } from '../packages/server/src/manager.fixture.ts';
import { systemClock } from '../packages/system/src/time/system-clock.ts';
import { accessibilityFaults, describeInBrowser } from './support/browser.ts';
import { shellJob } from './support/definitions.ts';

const MARKUP = '<img src=x onerror=alert(1)>';
const job = (name: string, command = 'true', more = '') => shellJob(name, command, more);
const inRow = (...names: string[]) =>
  names
    .slice(1)
    .map((to, at) => `ar=(f=${names[at]},t=${to});`)
    .join('');

const DEFINITIONS = `
  unit=night,,,;{ty=n;el=first,j,+80+144;el=load,n,+240+48;el=side,j,+240+144;el=last,j,+400+144;
    ${inRow('first', 'load', 'last')}${inRow('first', 'side')}
    ${job('first')}${job('side', 'true', `cm="${MARKUP}";`)}${job('last')}
    unit=load,,,;{ty=n;${inRow('fetch', 'check')}${job('fetch')}${job('check', 'test -f arrived')}}}
  unit=tied,,,;{ty=n;${inRow('waiter', 'judge', 'link')}ar=(f=judge,t=then,con);
    ${job('waiter', 'true', 'eun=/night/last;')}${job('then')}
    unit=judge,,,;{ty=jdj;}unit=link,,,;{ty=nc;ncr=/often;}}
  unit=often,,,SALES;{ty=n;rg=30;${job('only')}}
  unit=late,,,;{ty=n;${inRow('a', 'b')}${job('a')}${job('b', 'true', 'eun=/late/in/x;')}
    unit=in,,,;{ty=n;${job('x', 'true', 'ha=y;')}}}
  unit=big,,,;{ty=n;ha=y;${Array.from({ length: 2000 }, (_, at) => job(`j${at}`)).join('')}}`;

describeInBrowser('the map, the timeline and the history', (open) => {
  let manager: TestManager;

  const ended = async (execId: string) => (await manager.call('runs/wait', { execId }), execId);
  async function failedNight() {
    rmSync(join(manager.dir, 'arrived'), { force: true });
    return ended(await manager.enter('/night'));
  }
  async function mend(execId: string) {
    writeFileSync(join(manager.dir, 'arrived'), '');
    await manager.call('runs/rerun', { unit: '/night', generation: { execId } });
    return ended(execId);
  }
  async function view(path: string, locale = 'en') {
    const page = await open(manager.url + (await manager.call('console/link', {})).path, { locale });
    await page.waitForURL(/\/s\//);
    await page.goto(`${manager.url}/s/AJSROOT1${path}`);
    return page;
  }
  const node = (page: Page, name: string) =>
    page.getByRole('option').filter({ has: page.getByText(name, { exact: true }) });
  async function emphasized(page: Page, emphasis: string) {
    await page.locator('.map-detail .tag', { hasText: /downstream|後続/ }).waitFor();
    return page.locator(`[data-emphasis=${emphasis}] .map-name`).allInnerTexts();
  }

  beforeAll(async () => {
    manager = await TestManager.start({ clock: systemClock });
    await manager.define(DEFINITIONS);
  });
  afterAll(() => manager.stop());

  it('leads by keyboard into a nested failure, and shows its rerun without fetching the structure', async () => {
    const night = await failedNight();
    const page = await view(`/runs/${night}/map`);
    await node(page, 'side').click();
    expect([await emphasized(page, 'upstream'), await emphasized(page, 'faded')]).toEqual([
      ['first'],
      ['last', 'load'],
    ]);
    expect(await node(page, 'side').innerText()).toContain(MARKUP);
    expect(await accessibilityFaults(page)).toEqual([]);

    await page.keyboard.press('ArrowUp');
    await page.keyboard.press('Enter');
    await node(page, 'check').getByLabel('abnormal').waitFor();
    expect(page.url()).toContain('in=/night/load');
    for (const key of ['ArrowRight', 'ArrowLeft', 'ArrowRight', 'Shift+F10']) await page.keyboard.press(key);
    await page.getByRole('menu', { name: 'check' }).getByRole('menuitem', { name: 'Rerun' }).waitFor();
    await page.keyboard.press('Escape');

    const asked: string[] = [];
    page.on('request', (request) => asked.push(request.url()));
    await mend(night);
    await node(page, 'check').getByLabel('normal', { exact: true }).waitFor();
    expect(asked.filter((url) => url.endsWith('/console/map'))).toEqual([]);

    await page.getByRole('button', { name: 'night', exact: true }).click();
    await node(page, 'load').locator('.map-fold').click();
    await node(page, 'fetch').click({ button: 'right' });
    await page.getByRole('menu', { name: 'fetch' }).waitFor();
    expect(await emphasized(page, 'downstream')).toEqual(['last', 'check']);
  });

  it('shows the attempts and the critical path, and leads from a cell of the history to its job', async () => {
    const night = await mend(await failedNight());
    const page = await view(`/runs/${night}/timeline?show=critical`);
    const check = page.getByRole('row').filter({ hasText: 'check' });
    await check.waitFor();
    expect(await page.locator('tbody a').allInnerTexts()).toEqual([
      'first',
      'load',
      'fetch',
      'check',
      'last',
    ]);
    expect(
      await check.locator('[data-kind=running]').evaluateAll((bars) => bars.map((bar) => bar.dataset.tone)),
    ).toEqual(['abnormal', 'normal']);
    expect(await accessibilityFaults(page)).toEqual([]);

    await page.getByRole('link', { name: 'History' }).click();
    await page.getByRole('link', { name: '/night' }).click();
    await page.getByRole('link', { name: 'fetch', exact: true }).focus();
    expect(await accessibilityFaults(page)).toEqual([]);
    const { runs } = await manager.call('console/history', { unit: '/night' });
    for (const key of [...runs.map(() => 'ArrowRight'), 'ArrowDown', 'Enter']) await page.keyboard.press(key);
    await page.waitForURL(`**/runs/${night}/job?unit=/night/load/check`);

    await page.getByRole('button', { name: '#1' }).click();
    await page.getByRole('status').getByText('abnormal').waitFor();
    expect(await page.getByText('Return code').locator('..').innerText()).toMatch(/\b1$/);
  });

  it('counts as yakan impact does, also from inside a nested jobnet and into other jobnets', async () => {
    const page = await view('/map?unit=/night/load/check');
    const { downstream } = await manager.call('units/impact', { unit: '/night/load/check' });
    expect(downstream.map(({ path }) => path)).toEqual(
      expect.arrayContaining(['/night/last', '/tied/waiter']),
    );
    await page.getByText(`${downstream.length} downstream (5 in other jobnets)`).waitFor();
  });

  it('draws the ties of a definition that has no run, and finds one job among 2,000', async () => {
    const page = await view('/map?unit=/tied/waiter', 'ja');
    await page.getByRole('link', { name: '/night/last' }).waitFor();
    expect(await node(page, 'link').innerText()).toContain('/often');
    expect(await page.locator('.map-lines.conditional').count()).toBe(1);
    await node(page, 'then').click();
    expect(await emphasized(page, 'downstream')).toEqual(['link']);

    await page.goto(`${manager.url}/s/AJSROOT1/map?unit=/big`);
    await node(page, 'j0').waitFor();
    expect(await page.locator('.map-node').count()).toBeLessThan(250);
    await page.getByRole('button', { name: '全体を表示' }).click();
    await page.locator('.map-blocks').waitFor();
    await page.getByRole('searchbox').fill('j1987');
    await page.keyboard.press('Enter');
    await node(page, 'j1986').waitFor();
    expect(await emphasized(page, 'selected')).toEqual(['j1987']);
  });

  it('traces the critical path through a wait condition to the release of a hold', async () => {
    const execId = await manager.enter('/late');
    await manager.call('runs/wait', { execId: await manager.enter('/often') });
    await manager.call('plans/change', {
      unit: '/late/in/x',
      generation: { execId },
      change: { hold: false },
    });
    expect((await manager.call('console/timeline', { execId: await ended(execId) })).critical).toEqual({
      units: ['/late/in/x', '/late/b'],
      origin: { path: '/late/in/x', keptBy: 'hold' },
    });
  });

  it('pages through the kept runs both ways, and shows them only to those who may view them', async () => {
    let execId = '';
    for (let count = 0; count < 4; count++) execId = await ended(await manager.enter('/often'));
    const pageAt = (before: number | null) =>
      manager.call('console/history', { unit: '/often/gone', limit: 2, before: before ?? undefined });
    const first = await pageAt(null);
    const second = await pageAt(first.earlier);
    const third = await pageAt(second.earlier);
    expect(new Set([first, second, third].flatMap(({ runs }) => runs.map((run) => run.execId))).size).toBe(5);
    expect([first.runs[0].execId, second.later, third.earlier]).toEqual([execId, null, null]);
    expect(await pageAt(third.later)).toEqual(second);

    const token = await manager.addUser('outsider', 'Guest:OTHER');
    const { jobnets } = await manager.callWith(token, 'console/histories', {});
    expect(jobnets.map(({ root }) => root)).not.toContain('/often');
    for (const [name, request] of [
      ['console/map', { unit: '/often' }],
      ['console/map', { unit: '/', execId }],
      ['console/history', { unit: '/often/gone' }],
      ['console/results', { execId }],
      ['console/timeline', { execId }],
    ] as const)
      await expect(manager.callWith(token, name, request)).rejects.toMatchObject({ code: 'not-permitted' });
  });
});
