import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { hostname, userInfo } from 'node:os';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { encodeText } from '../packages/core-model/src/index.ts';
import { type Client, createClient } from '../packages/service/src/client/client.ts';
import { accessibilityFaults, describeInBrowser } from './support/browser.ts';
import { shellJob, withElements } from './support/definitions.ts';
import { TestService } from './support/service.ts';
import { waitFor } from './support/wait-for.ts';

const MARKUP = '<img src=x onerror=alert(1)>';
const ERROR = '入金ファイルがありません';

const job = (name: string, command: string, more = '') => shellJob(name, command, 'wkp="?AJS2DIR?"', more);

/** Three jobs in a row, with the given one in the middle. */
const chain = (name: string, middle: string, more = '') =>
  withElements(name, 'n', more, 'first>work>last', job('first', 'true'), middle, job('last', 'true'));

const DEFINITIONS = [
  chain('入金', job('work', 'test -f arrived || { cat error.txt >&2; exit 8; }; echo matched ?AJS2DAY?')),
  chain('yearly', job('work', 'true'), 'sd=1,2035/06/01;st=1,22:00;'),
  chain('owing', job('work', 'exit 1'), 'ar=(f=last,t=report);').replace(/}\n$/, `${job('report', 'true')}}`),
  chain('approval', job('work', 'true', 'ha=y;')),
  chain('long', job('work', 'seq 60000; until test -f more; do sleep 0.05; done; echo more; sleep 600')),
  chain('marked', job('work', `echo '${MARKUP}' >&2; exit 1`, `cm="${MARKUP}";`), `cm="<b>bold</b>";`),
].join('\n');

describeInBrowser('the console', (open) => {
  let service: TestService;
  let client: Client;
  let url: string;

  const enter = async (unit: string) => {
    const macros = { AJS2DIR: service.workDir, AJS2DAY: '0501' };
    const { done } = await client.call('registrations/enter', {
      unit,
      timing: { kind: 'immediate' },
      macros,
    });
    return done[0].execIds[0];
  };
  const statusOf = async (unit: string) => (await client.call('runs/get', { unit })).run.status;
  const asOwner = async () => open(url + (await client.call('console/link', {})).path);
  const group = (page: Page, name: string) => page.getByRole('region', { name });

  async function signIn(user: string, locale = 'en') {
    const page = await open(url, { locale });
    await page.locator('input:focus').waitFor();
    await page.keyboard.type(user);
    await page.keyboard.press('Tab');
    await page.keyboard.type(`${user}-password\n`);
    await page.locator('.tonight').waitFor();
    return page;
  }

  async function tabTo(page: Page, name: string) {
    const focused = page.getByRole('button', { name }).and(page.locator(':focus'));
    for (let presses = 0; (await focused.count()) === 0; presses++) {
      expect(presses).toBeLessThan(60);
      await page.keyboard.press('Tab');
    }
  }

  beforeAll(async () => {
    service = await TestService.start({ env: { TZ: 'Asia/Tokyo' } });
    client = createClient(service.env);
    url = (await service.status()).url ?? '';
    writeFileSync(join(service.workDir, 'error.txt'), encodeText(`${ERROR}\n`, 'cp932'));
    await client.call('units/define', {
      parent: '/',
      files: [{ name: 'a.def', text: DEFINITIONS }],
      onExisting: 'replace',
    });
    for (const [name, level] of [
      ['sato', 'JP1_AJS_Operator'],
      ['guest', 'JP1_AJS_Guest'],
    ] as const)
      await client.call('users/add', { name, password: `${name}-password`, grants: [{ level }] });
    for (const unit of ['/入金', '/approval', '/marked']) await enter(unit);
    await waitFor(
      async () => (await statusOf('/入金')) === 'abnormal' && (await statusOf('/marked')) === 'abnormal',
    );
  });
  afterAll(async () => {
    await service.run('ajskill', ['/long']);
    await service.stop();
  });

  it('offers a guest no operation, and speaks Japanese to a Japanese browser', async () => {
    const page = await signIn('guest', 'ja');
    await group(page, '異常').getByRole('button', { name: '入金 のメニュー' }).click();
    await page.getByRole('menu').waitFor();
    expect(await page.getByRole('menuitem').allTextContents()).toEqual([
      'マップ',
      '実行履歴',
      'カレンダー',
      '定義',
    ]);
    expect(await page.locator('[aria-haspopup=dialog]').count()).toBe(0);
    await page.keyboard.press('Escape');

    await page.getByRole('button', { name: 'サインアウト' }).click();
    await page.getByLabel('パスワード').waitFor();
    expect(await page.context().cookies()).toEqual([]);
    expect(await accessibilityFaults(page)).toEqual([]);
  });

  it("finds last night's failure, reads its error, reruns it in three clicks, and sees it turn green", async () => {
    const page = await signIn('sato');
    await page.getByRole('button', { name: 'Release' }).waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);

    await group(page, 'Failed').getByTitle('/入金/work').click();
    await page.getByRole('group', { name: 'Errors' }).getByText(ERROR).waitFor();
    expect(await page.locator('.facts dd').allTextContents()).toEqual([
      expect.stringMatching(/echo matched 0501$/),
      userInfo().username,
      service.workDir,
      '@SYSTEM',
      hostname(),
    ]);
    writeFileSync(join(service.workDir, 'arrived'), '');

    await page.getByRole('button', { name: 'Rerun' }).click();
    const dialog = page.getByRole('dialog');
    await dialog.getByText('2 jobs, 1 jobnet').waitFor();
    expect(await dialog.getByRole('listitem').allTextContents()).toEqual([
      '/入金running',
      '入金/workstarts now',
      '入金/lastterm-wait',
    ]);
    expect(await statusOf('/入金')).toBe('abnormal');
    await page.emulateMedia({ colorScheme: 'dark' });
    expect(await accessibilityFaults(page)).toEqual([]);

    await dialog.getByRole('button', { name: 'Rerun' }).click();
    await page.locator('.page-head .status[data-tone=normal]').waitFor();
    await page.getByRole('group', { name: 'Output' }).getByText('matched 0501').waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);
    await page.getByRole('banner').getByRole('link', { name: 'Tonight' }).click();
    await group(page, 'Done').getByRole('link', { name: '入金' }).waitFor();
    const { records } = await client.call('history/audit', {});
    expect(records.filter(({ operation }) => operation === 'runs/rerun')).toMatchObject([{ user: 'sato' }]);
  });

  it('says what a run owes, leaves a job out, and marks the failed one as normal to go on', async () => {
    await enter('/owing');
    await waitFor(async () => (await statusOf('/owing')) === 'abnormal');
    const page = await signIn('sato');
    const row = group(page, 'Failed').getByRole('listitem').filter({ hasText: 'owing' });
    await row.getByText('2 jobs not run').waitFor();

    await row.getByRole('link', { name: 'owing' }).click();
    await page.getByRole('link', { name: 'Jobs' }).click();
    const dialog = page.getByRole('dialog');
    for (const [name, action] of [
      ['last', 'Leave out'],
      ['report', 'Hold'],
      ['work', 'Mark as normal and go on'],
    ]) {
      await page.getByRole('button', { name: `Menu of ${name}` }).click();
      await page.getByRole('menuitem', { name: `${action}…` }).click();
      await dialog.getByRole('listitem').first().waitFor();
      await dialog.getByRole('button', { name: action }).click();
      await dialog.waitFor({ state: 'detached' });
    }
    const { run } = await client.call('runs/get', { unit: '/owing' });
    expect(run.units.map(({ status, attempts }) => [status, attempts.length])).toEqual([
      ['normal', 1],
      ['normal', 1],
      ['bypass', 0],
      ['holding', 0],
    ]);
    await service.succeed('ajsplan', ['-r', '/owing/report']);
    await page.locator('.page-head .status[data-tone=normal]').waitFor();
  });

  it('releases a held job from the keyboard alone', async () => {
    const page = await asOwner();
    await group(page, 'Held').getByRole('link', { name: 'approval' }).press('Enter');
    await page.getByRole('table').waitFor();
    await tabTo(page, 'Menu of work');
    await page.keyboard.press('Shift+F10');
    await page.locator('[role=menu]:focus-within').waitFor();
    await page.keyboard.press('Escape');
    await page.locator('[aria-label="Menu of work"]:focus').waitFor();

    await page.keyboard.press('Enter');
    await page.locator('[role=menu]:focus-within').waitFor();
    expect((await page.getByRole('menuitem').allTextContents()).slice(0, 3)).toEqual([
      'Release…',
      'Skip…',
      'Map',
    ]);
    expect(await accessibilityFaults(page)).toEqual([]);
    await page.keyboard.press('Home');
    await page.keyboard.press('Enter');
    await page.getByRole('dialog').getByText('starts now').waitFor();
    await tabTo(page, 'Release');
    await page.keyboard.press('Enter');
    await page.locator('.page-head .status[data-tone=normal]').waitFor();
  });

  it('registers a jobnet with a macro variable, and moves its run', async () => {
    await enter('/yearly');
    const page = await asOwner();
    const dialog = page.getByRole('dialog');
    await group(page, 'Done').getByRole('button', { name: 'Menu of yearly' }).click();
    await page.getByRole('menuitem', { name: 'Register' }).click();
    await dialog.getByLabel('Macro variables').fill('AJS2AT:12:30');
    await dialog.getByText('Jun 1 22:00').waitFor();
    const answers: Promise<unknown>[] = [];
    page.on('response', (each) => each.url().endsWith('/registrations/enter') && answers.push(each.json()));
    // Two clicks before the page has been drawn again.
    await dialog.getByRole('button', { name: 'Register' }).evaluate((button: HTMLElement) => {
      button.click();
      button.click();
    });
    await waitFor(() => answers.length === 2);
    const [first, second] = await Promise.all(answers);
    expect([first, second]).toEqual([expect.objectContaining({ failures: [] }), first]);

    await group(page, 'Up next').getByRole('button', { name: 'Menu of yearly' }).click();
    await page.getByRole('menuitem', { name: 'Move…', exact: true }).click();
    await dialog.getByText(/Planned for .*Jun 1 at 22:00/).waitFor();
    await dialog.getByLabel('Time (').fill('２３１５');
    await dialog.getByText('Jun 1 23:15').waitFor();
    await dialog.getByRole('button', { name: 'Move' }).click();
    await group(page, 'Up next').getByText('23:15').waitFor();
    const { generations } = await client.call('runs/show', {
      unit: '/yearly',
      generations: { kind: 'next' },
    });
    expect(generations).toMatchObject([
      { macros: { AJS2AT: '12:30' }, units: [{ scheduledAt: '2035-06-01T23:15:00.000+09:00' }] },
    ]);

    await client.call('plans/change', { unit: '/yearly', change: { start: { kind: 'undo' }, priority: 3 } });
    const mark = group(page, 'Up next').getByTitle('/yearly (priority)');
    await mark.waitFor();
    await group(page, 'Up next').getByRole('button', { name: 'Menu of yearly' }).click();
    await page.getByRole('menuitem', { name: 'Skip…', exact: true }).click();
    await dialog.getByText('are dropped with it: /yearly (priority)').waitFor();
    await dialog.getByRole('button', { name: 'Skip' }).click();
    await mark.waitFor({ state: 'detached' });
  });

  it('follows long output a window at a time, and kills the job by right-click', async () => {
    const execId = await enter('/long');
    const page = await asOwner();
    await group(page, 'Running').getByTitle('/long/work').click();
    const output = page.getByRole('group', { name: 'Output' });
    await output.getByText('60000').waitFor();
    writeFileSync(join(service.workDir, 'more'), '');
    await output.getByText('more').waitFor();
    await page.getByRole('button', { name: 'Start' }).click();
    await waitFor(async () => (await output.textContent())?.startsWith('1\n2\n'));
    expect(await output.textContent()).not.toContain('60000');

    await page.goto(`${url}/s/AJSROOT1/runs/${execId}/jobs?show=running`);
    await page.getByRole('cell', { name: 'running' }).click({ button: 'right' });
    await page.getByRole('menuitem', { name: 'Kill' }).click();
    await page.getByRole('dialog').getByText('is killed').waitFor();
    await page.getByRole('dialog').getByRole('button', { name: 'Kill' }).click();
    await page.locator('.page-head .status[data-tone=abnormal]').waitFor();
    expect((await client.call('runs/get', { unit: '/long' })).run.units[1].status).toBe('kill');
  });

  it('shows markup in comments, output and addresses as text', async () => {
    const page = await asOwner();
    await page.getByRole('link', { name: 'marked', exact: true }).click();
    await page.getByText('<b>bold</b>').waitFor();
    await page.getByRole('cell', { name: MARKUP }).waitFor();
    await page.getByRole('link', { name: 'work' }).click();
    await page.getByRole('group', { name: 'Errors' }).getByText(MARKUP).waitFor();
    expect(await page.locator('main :is(img, b)').count()).toBe(0);
    // No unit can have such a name, but an address can ask for it.
    await page.goto(page.url().replace('work', encodeURIComponent(MARKUP)));
    await page.getByRole('alert').getByText(MARKUP).waitFor();
    expect(await page.locator('main img').count()).toBe(0);
  });

  it('takes no request from another page of the same browser', async () => {
    const page = await asOwner();
    await page.locator('.tonight').waitFor();
    // Another port of the same host counts as the same site, so the browser sends the cookie from it, and to it.
    let cookie = '';
    const other = createServer(({ headers }, response) => {
      cookie ||= headers.cookie ?? '';
      response.setHeader('content-type', 'text/html');
      response.end(
        `<form method=post enctype=text/plain action="${url}/api/v1/runs/rerun"><button>go</button></form>`,
      );
    }).listen(0, '127.0.0.1');
    await once(other, 'listening');
    try {
      const foreign = await page.context().newPage();
      await foreign.goto(`http://127.0.0.1:${(other.address() as AddressInfo).port}`);
      const key = await page.evaluate("localStorage['yakan.session']");
      const request = { method: 'POST', credentials: 'include', headers: { 'x-yakan-console': key } };
      const script = `fetch('${url}/api/v1/users/me', ${JSON.stringify(request)}).then(() => 'read', () => 'blocked')`;
      expect(await foreign.evaluate(script)).toBe('blocked');
      const [answer] = await Promise.all([foreign.waitForResponse(/rerun/), foreign.click('button')]);
      expect(answer.status()).toBe(401);
    } finally {
      other.close().closeAllConnections();
    }
    expect(cookie).toContain('yakan_session');
    const headers = { cookie, origin: url, 'x-yakan-console': 'guess' };
    expect((await fetch(`${url}/api/v1/users/me`, { method: 'POST', headers })).status).toBe(401);
    expect(await page.evaluate('document.cookie')).toBe('');
  });

  it('signs in once by the link of yakan console, says when the manager is away, and catches up', async () => {
    const link = (await service.succeed('yakan', ['console'])).trim();
    const page = await open(link);
    await group(page, 'Failed').waitFor();
    expect(page.url()).toBe(`${url}/s/AJSROOT1/`);
    await (await open(link)).getByText('This link has been used').waitFor();

    await service.stop();
    await page.getByText('No contact with the manager').waitFor();
    expect(await group(page, 'Failed').textContent()).toContain('marked');
    await service.succeed('yakan', ['start'], { env: { YAKAN_PORT: new URL(url).port } });
    await client.call('registrations/leave', { unit: '/marked' });
    await page.getByText('No contact with the manager').waitFor({ state: 'detached' });
    await page.getByRole('link', { name: 'marked', exact: true }).waitFor({ state: 'detached' });
  });
});
