import type { Page, Route } from 'playwright-core';
import { addDays, encodeText, formatDay, parseDay, weekdayOf } from '../packages/core-model/src/index.ts';
import { type Client, createClient } from '../packages/service/src/client/client.ts';
import { accessibilityFaults, describeInBrowser } from './support/browser.ts';
import { job, shellJob, withElements } from './support/definitions.ts';
import { TestService } from './support/service.ts';

const MARKUP = '<img src=x onerror=alert(1)>';

const today = parseDay(new Date().toISOString().slice(0, 10))!;
const [payday, dayAfter] = [10, 11].map((days) => formatDay(addDays(today, days)));

const jobnet = (name: string, command: string, rules = '') =>
  withElements(name, 'n', rules, shellJob('work', command));
const onPayday = `sd=1,${payday.replaceAll('-', '/')};st=1,09:00;sh=1,af;`;

describeInBrowser("the console's calendar, definitions and lists", (open) => {
  let service: TestService;
  let client: Client;
  let url: string;

  const define = (text: string, parent = '/') =>
    client.call('units/define', { parent, files: [{ name: 'a.def', text }], onExisting: 'replace' });
  const textOf = async (unit: string) => (await client.call('units/text', { unit })).text;
  const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
  const editor = (page: Page) => page.getByRole('textbox', { name: 'Definition text' });
  const expectAccessible = async (page: Page) => expect(await accessibilityFaults(page)).toEqual([]);

  async function visit(path: string) {
    const page = await open(url + (await client.call('console/link', {})).path);
    await page.waitForURL(/\/s\//);
    await page.goto(page.url().replace(/\/$/, '') + path);
    return page;
  }

  async function write(page: Page, text: string) {
    await editor(page).press('Control+a');
    await page.keyboard.insertText(text);
  }

  async function review(page: Page, expected: string) {
    await button(page, 'Review the changes').click();
    await page.getByRole('dialog').getByText(expected).waitFor();
  }

  async function apply(page: Page) {
    await button(page, 'Apply').click();
    await button(page, 'Edit').waitFor();
  }

  beforeAll(async () => {
    service = await TestService.start({ env: { TZ: 'UTC' } });
    client = createClient(service.env);
    url = (await service.status()).url ?? '';
    const group = (name: string) => withElements(name, 'g', jobnet('pay', 'true', onPayday));
    await define(
      [group('bank'), group('shop'), jobnet('edited', 'true'), jobnet('shared', 'true')].join('\n'),
    );
    for (const unit of ['/bank/pay', '/shop/pay'])
      await client.call('registrations/enter', { unit, timing: { kind: 'planned' } });
  });
  afterAll(() => service.stop());

  it('marks an error in place, shows the difference once it is mended, and applies it past an unrelated edit', async () => {
    const page = await visit('/definitions');
    await page.getByRole('treeitem', { name: 'edited' }).click();
    await button(page, 'Edit').click();
    await write(page, jobnet('edited', 'echo new', onPayday.replace('09:00', '99:00')));
    await page.getByRole('log').getByRole('img', { name: 'Error' }).waitFor();
    expect(
      await page
        .locator('.cm-lintRange-error')
        .allTextContents()
        .then((parts) => parts.join('')),
    ).toBe('st=1,99:00;');
    await expectAccessible(page);

    await write(page, jobnet('edited', 'echo new', onPayday));
    await review(page, '+ te="echo new"');
    await page.getByRole('dialog').getByText('its rules gain').waitFor();
    await expectAccessible(page);
    await define(jobnet('unrelated', 'true'));
    await apply(page);
    expect(await textOf('/edited')).toContain('echo new');
  });

  it('refuses a stale edit, keeps its text, and then shows what it would undo', async () => {
    const page = await visit('/definitions?unit=/shared');
    await button(page, 'Edit').click();
    await write(page, jobnet('shared', 'echo mine'));
    await review(page, '+ te="echo mine"');
    await define(jobnet('shared', 'echo theirs'));
    await button(page, 'Apply').click();
    await page.getByRole('dialog').getByText('has been changed since you began to edit it').waitFor();
    expect(await textOf('/shared')).toContain('echo theirs');

    await button(page, 'Close').click();
    await page.getByRole('treeitem', { name: 'edited' }).click();
    await page.getByRole('treeitem', { name: 'shared' }).click();
    await button(page, 'See the new version').click();
    await button(page, 'Go on with my text').click();
    await review(page, '− te="echo theirs"');
    await apply(page);
    expect(await textOf('/shared')).toContain('echo mine');
  });

  it('uploads Shift_JIS, finds the new jobnet by a value, and offers to register it', async () => {
    const page = await visit('/definitions');
    await button(page, 'Upload').click();
    const buffer = Buffer.from(encodeText(jobnet('給与計算', 'echo 振込データ'), 'cp932'));
    await page
      .getByLabel('Unit definition file')
      .setInputFiles({ name: 'pay.def', mimeType: 'text/plain', buffer });
    await button(page, 'Open in the editor').click();
    await review(page, '2 added');
    await apply(page);

    await page.getByRole('searchbox').fill('振込');
    await page.getByRole('button', { name: 'work /給与計算' }).click();
    await page.getByRole('searchbox').fill('');
    await page.getByRole('treeitem', { name: 'work', selected: true }).press('ArrowLeft');
    await page.keyboard.press('Enter');
    await button(page, 'Register').waitFor();
    expect((await client.call('units/text', { unit: '/給与計算' })).text).toContain('echo 振込データ');
  });

  it('renames a job with its relations and waits, and refuses the name of a sibling', async () => {
    await define(
      `unit=flow,,,;{ty=n;ar=(f=a,t=b);${job('a')}${job('b')}} unit=after,,,;{ty=n;${job('w', 'eun=/flow/a;')}}`,
    );
    const page = await visit('/definitions?unit=/flow/a');
    await button(page, 'Edit').click();
    await write(page, job('b'));
    await page.getByRole('alert').getByText('/flow/b exists already').waitFor();
    await write(page, job('load'));
    expect(await page.getByLabel('The text has another name').inputValue()).toBe('rename');
    await expectAccessible(page);
    await review(page, '/flow/a → /flow/load');
    await button(page, 'Apply').click();
    await page.getByRole('heading', { name: '/flow/load', exact: true }).waitFor();
    expect(await textOf('/flow')).toMatch(/ar=\(f=load,t=b/);
    expect(await textOf('/flow')).not.toContain('unit=a,');
    expect(await textOf('/after')).toContain('eun=/flow/load');
  });

  it('applies nothing after Cancel, and offers no Cancel once the change has been sent', async () => {
    await define(jobnet('slow', 'true'));
    const page = await visit('/definitions?unit=/slow');
    const holdBack = (operation: string) =>
      new Promise<Route>((resolve) => void page.route(`**/${operation}`, resolve, { times: 1 }));
    await button(page, 'Edit').click();
    await write(page, jobnet('slow', 'echo new'));
    await review(page, '+ te="echo new"');
    const [check, commit] = [holdBack('units/plan'), holdBack('units/apply')];
    await button(page, 'Apply').click();
    await check;
    await Promise.all([page.waitForEvent('requestfailed'), button(page, 'Cancel').click()]);
    expect(await textOf('/slow')).not.toContain('echo new');

    await review(page, '+ te="echo new"');
    await button(page, 'Apply').click();
    const sent = await commit;
    await button(page, 'Applying…').waitFor();
    for (let count = 0; count < 3; count++) await page.keyboard.press('Escape');
    expect(await button(page, 'Cancel').isDisabled()).toBe(true);
    await sent.continue();
    await button(page, 'Edit').waitFor();
    expect(await textOf('/slow')).toContain('echo new');
  });

  it("tells of someone else's change to what an upload replaces", async () => {
    await define(jobnet('sent', 'true'));
    const page = await visit('/definitions');
    await button(page, 'Upload').click();
    const buffer = Buffer.from(jobnet('sent', 'echo mine'));
    await page
      .getByLabel('Unit definition file')
      .setInputFiles({ name: 'a.def', mimeType: 'text/plain', buffer });
    await button(page, 'Open in the editor').click();
    await page.getByText('No problems found.').waitFor();
    await define(jobnet('sent', 'echo theirs'));
    await review(page, '/sent has been changed since you opened the file');
    await button(page, 'Close').click();
    await button(page, 'See the new version').click();
    await page.getByRole('dialog').getByText('echo theirs').waitFor();
    await button(page, 'Go on with my text').click();
    await review(page, '− te="echo theirs"');
    expect(await textOf('/sent')).toContain('echo theirs');
  });

  it('offers to close a day in the group that overrides it, and reopens a period without its weekend', async () => {
    const daily = (name: string) =>
      jobnet(name, 'true', `sd=${payday.replaceAll('-', '/')};cy=(1,d);st=09:00;`);
    await define(
      `unit=site,,,;{ty=g;cl=${weekdayOf(addDays(today, 12))};${daily('fixed')}${daily('idle')}` +
        `unit=mill,,,;{ty=g;op=${weekdayOf(addDays(today, 10))};${daily('batch')}}}`,
    );
    await client.call('registrations/enter', { unit: '/site/mill/batch', timing: { kind: 'planned' } });
    await client.call('registrations/enter', {
      unit: '/site/fixed',
      timing: { kind: 'fixed', futureGenerations: 9 },
    });
    const page = await visit(`/calendar?unit=/site&date=${payday}`);
    const [dialog, cell] = [page.getByRole('dialog'), page.locator(`[data-date="${payday}"]`)];
    const line = (path: string) =>
      dialog
        .getByRole('listitem')
        .filter({ hasText: new RegExp(`^${path}`) })
        .first();
    const forAWeek = async (action: string) => {
      await button(page, action).click();
      await dialog.getByLabel('Days').selectOption('period');
      await dialog.getByLabel('Last day').fill(formatDay(addDays(today, 16)));
    };
    const save = async () => {
      await button(page, 'Change the calendar').click();
      await dialog.waitFor({ state: 'detached' });
    };

    await forAWeek('Close this day…');
    await line('/site/mill/batch').getByRole('button', { name: 'and 2 more' }).click();
    await line('/site/mill/batch').getByRole('button').waitFor({ state: 'detached' });
    expect((await line('/site/mill/batch').innerText()).match(/09:00/g)).toHaveLength(5);
    expect(await line('/site/fixed').innerText()).toMatch(/^\S+\s+still runs(?!.*no longer)/s);
    expect(await line('/site/idle').innerText()).toContain('its rules lose');
    expect(await dialog.getByLabel('Close it in /site/mill too').isChecked()).toBe(false);
    await expectAccessible(page);
    await save();
    await cell.getByText('Partly closed').waitFor();
    await button(page, 'Close it there…').click();
    await line('/site/mill/batch').getByText('no longer runs').waitFor();
    await save();
    await cell.getByText('Closed day').waitFor();

    await forAWeek('Open this day…');
    await dialog.getByLabel('Open it in /site/mill too').check();
    await line('/site/mill/batch').getByRole('button', { name: 'and 3 more' }).waitFor();
    await save();
    expect(await textOf('/site')).not.toMatch(/(op|cl)=\d/);
  });

  it('shows that closing a day moves a run, moves it, and says why', async () => {
    const page = await visit(`/calendar?unit=/bank&date=${payday}`);
    const cell = (date: string) => page.locator(`[data-date="${date}"]`);
    await cell(payday).getByText('pay').waitFor();
    await button(page, 'Close this day…').click();
    await page.getByText(`Next run: ${payday} 09:00 → ${dayAfter} 09:00`).waitFor();
    await expectAccessible(page);
    await button(page, 'Change the calendar').click();
    await cell(payday).getByText('Closed day').waitFor();
    expect(await cell(payday).getByText('pay').count()).toBe(0);

    await button(page, 'Why? /bank/pay').click();
    expect(await page.locator('.finding').textContent()).toMatch(new RegExp(`closed.*${dayAfter}`));
    await page.keyboard.press('Escape');
    await cell(payday).press('ArrowRight');
    await cell(dayAfter).and(page.locator(':focus')).getByText('pay').waitFor();
    await expectAccessible(page);
  });

  it('closes a period and a weekday, and takes the weekday back', async () => {
    await define('unit=plant,,,;{ty=g;}');
    const page = await visit(`/calendar?unit=/plant&date=${payday}`);
    const change = async (choices: Record<string, number>, lastDay?: string) => {
      await page.getByRole('button', { name: / this day…$/ }).click();
      for (const [label, index] of Object.entries(choices))
        await page.getByRole('dialog').getByLabel(label).selectOption({ index });
      if (lastDay) await page.getByLabel('Last day').fill(lastDay);
      await button(page, 'Change the calendar').click();
      await page.getByRole('dialog').waitFor({ state: 'detached' });
      return (await textOf('/plant')).match(/\b(cl|op)=.*;/g);
    };
    const dates = [payday, dayAfter].map((date) => `cl=${date.replaceAll('-', '/')};`);
    const weekday = `cl=${weekdayOf(addDays(today, 10))};`;
    expect(await change({ Days: 1, Become: 0 }, dayAfter)).toEqual(dates);
    expect((await change({ Days: 2, Become: 0 })).sort()).toEqual([...dates, weekday]);
    expect(await change({ Days: 2, Become: 2 })).toEqual(dates);
  });

  it('rehearses a failure and a closed day in the browser, and changes nothing', async () => {
    const before = await textOf('/shop');
    const page = await visit(`/calendar/what-if?to=${dayAfter}&if=closed:${payday}:/shop`);
    await button(page, 'Suppose something').click();
    await page.getByLabel('Job', { exact: true }).fill('/shop/pay/wrok');
    await button(page, 'Rehearse').click();
    await page.getByRole('alert').getByText('/shop/pay/wrok, which does not exist').waitFor();

    await page.getByLabel('Job', { exact: true }).fill('/shop/pay/work');
    await button(page, 'Rehearse').click();
    await page.getByRole('table').waitFor();
    expect(await page.locator('tbody tr').allTextContents()).toEqual([
      expect.stringMatching(/\/shop\/pay.*no longer runs/),
      expect.stringMatching(/\/shop\/payabnormal.*now runs/),
    ]);
    await expectAccessible(page);
    expect(await textOf('/shop')).toBe(before);
  });

  it('shows markup in an event as text, live, with its filter in the URL and its list in pages', async () => {
    const page = await visit('/events');
    await page.getByLabel('Message').fill('100%20');
    await page.getByText('Nothing matches.').waitFor();
    const events = Array.from({ length: 101 }, (_, at) => ({ message: `100%20 ${MARKUP} ${at}` }));
    await client.call('events/send', { events: [...events, { message: 'other' }] });
    await button(page, 'Show more').click();
    await page.getByRole('cell', { name: `${MARKUP} 0` }).click();
    await page.getByRole('complementary').getByText(MARKUP).waitFor();
    expect(await page.locator('tbody tr').count()).toBe(101);
    expect(new URL(page.url()).searchParams.get('message')).toBe('100%20');
    await page.getByLabel('Message').fill(`${MARKUP} 0`);
    await page.locator('tbody tr').nth(1).waitFor({ state: 'detached' });
    await expectAccessible(page);
  });

  it('lets an input method compose in a filter, although each letter changes the URL', async () => {
    await client.call('events/send', { events: [{ message: '振込 完了' }] });
    const page = await visit('/events');
    await page.getByLabel('Message').focus();
    const devtools = await page.context().newCDPSession(page);
    for (const text of ['f', 'ふ', 'ふり', 'ふりこみ']) {
      const end = text.length;
      await devtools.send('Input.imeSetComposition', { text, selectionStart: end, selectionEnd: end });
      await page.waitForURL(({ searchParams }) => searchParams.get('message') === text);
    }
    await page.keyboard.insertText('振込');
    await page.getByRole('cell', { name: '振込 完了' }).waitFor();
    expect(await page.getByLabel('Message').inputValue()).toBe('振込');
  });

  it("closes a queue's exit, which the audit trail then shows", async () => {
    await client.call('queues/add', { name: 'night' });
    const page = await visit('/agents/queues?row=night');
    await button(page, 'Close the exit').click();
    await page.getByRole('dialog').getByRole('button', { name: 'Close the exit' }).click();
    await button(page, 'Open the exit').waitFor();
    await page.getByRole('link', { name: 'Audit' }).click();
    await page.getByRole('cell', { name: 'queues/set-gates', exact: true }).click();
    await page.getByRole('complementary').getByText('"exit": "closed"').waitFor();
    expect((await client.call('queues/list', {})).queues).toMatchObject([{ name: 'night', exit: 'closed' }]);
  });

  it('shows an invited host and an empty pool', async () => {
    await client.call('hosts/invite', { host: 'far' });
    await client.call('pools/invite', { pool: 'cloud' });
    const page = await visit('/agents/hosts');
    await page.getByRole('row', { name: 'far Not joined' }).click();
    await page.getByRole('complementary').getByText('Invitation ends').waitFor();
    await expectAccessible(page);
    await page.getByRole('link', { name: 'Pools' }).click();
    await page.getByRole('row', { name: 'cloud can join 0 / 0' }).click();
    await page.getByRole('complementary').getByText('No host has joined.').waitFor();
  });

  it('releases a held submit job, which then is among the ended', async () => {
    const job = { to: { agent: '@SYSTEM' }, command: { script: '/bin/true' }, name: 'report', held: true };
    await client.call('queued-jobs/submit', job);
    const page = await visit('/agents/jobs');
    await page.getByRole('cell', { name: 'report', exact: true }).click();
    await button(page, 'Release').click();
    await expectAccessible(page);
    await page.getByRole('dialog').getByRole('button', { name: 'Release' }).click();
    await page.getByText('No QUEUE job or submit job is waiting or running.').waitFor();
    await page.getByLabel('State').selectOption('Ended');
    await page.getByRole('row', { name: 'report normal' }).waitFor();
  });

  it('shows an action rule, and with the event the failure and the output of its action, which can be run again', async () => {
    const text = `act tell\neid 77\ncmd echo '${MARKUP}'; exit 7\nend-act`;
    await client.call('actions/load', { files: [{ name: 'actdef.conf', text }] });
    const page = await visit('/events/rules');
    await page.getByRole('cell', { name: 'tell', exact: true }).click();
    await page.getByRole('complementary').getByText(`echo '${MARKUP}'`).waitFor();
    await expectAccessible(page);
    await page.getByRole('link', { name: 'Actions taken' }).click();
    await page.getByText('No action has been taken yet.').waitFor();
    await client.call('events/send', { events: [{ id: '77' }] });
    await page.getByRole('row', { name: 'Failed (code 7) tell' }).click();
    await page.getByRole('complementary').getByText('00000077').waitFor();
    await page.getByRole('main').getByRole('link', { name: 'Events' }).click();
    await page.getByRole('row', { name: '00000077' }).click();
    const actions = page.getByRole('region', { name: 'Its actions' });
    await actions.getByText(MARKUP).waitFor();
    await expectAccessible(page);
    await actions.getByRole('button', { name: 'Run again' }).click();
    await page.getByRole('dialog').getByRole('button', { name: 'Run again' }).click();
    await actions.getByText('Failed (code 7)').nth(1).waitFor();
  });

  it('offers a guest no edit, no upload and no rules', async () => {
    await client.call('users/add', {
      name: 'guest',
      password: 'guest-password',
      grants: [{ level: 'JP1_AJS_Guest' }],
    });
    const page = await open(url);
    await page.getByLabel('User name').fill('guest');
    await page.getByLabel('Password').fill('guest-password');
    await page.keyboard.press('Enter');
    const main = page.getByRole('main');
    await page.getByRole('link', { name: 'Definitions' }).click();
    await editor(page).waitFor();
    expect(await main.getByRole('button').allTextContents()).toEqual([]);
    await page.getByRole('link', { name: 'Events' }).click();
    await main.getByRole('table').waitFor();
    expect(await main.getByRole('link').allTextContents()).toEqual(['Events', 'Actions taken']);
  });
});
