// Photographs the console on the example estate, in both languages and themes:
// `npm run screenshots -- FOLDER [NAME]...`, where a name is a page's or a look's, such as `ja-dark`.
// With YAKAN_HOME set to that of a running demo, it uses that one.
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { type Client, createClient } from '../../packages/service/src/client/client.ts';
import { findManager } from '../../packages/service/src/client/manager-address.ts';
import { launchChromium } from '../../test/support/chromium.ts';
import { openEstate } from './open-estate.ts';

type Shot = string | { readonly path: string; readonly act: (page: Page) => Promise<unknown> };

/** Paths are below the service's. */
async function shots(client: Client): Promise<Record<string, Shot>> {
  const { groups } = await client.call('console/tonight', {});
  const [failed] = groups.failed.runs;
  const running = groups.running.runs.find(({ path }) => path.endsWith('warehouse-load'));
  const job = (run: typeof failed) => `/runs/${run?.execId}/job?unit=${run?.progress?.focus?.path}`;
  return {
    tonight: '/',
    menu: { path: '/', act: (page) => page.locator('.run-row [aria-haspopup=menu]').nth(1).click() },
    rerun: { path: '/', act: (page) => page.locator('.run-row [aria-haspopup=dialog]').first().click() },
    jobs: `/runs/${running?.execId}/jobs`,
    'jobs-failed': `/runs/${failed?.execId}/jobs`,
    job: job(running),
    'job-failed': job(failed),
    map: `/runs/${running?.execId}/map`,
    'map-failed': `/runs/${failed?.execId}/map?open=all&unit=${failed?.progress?.focus?.path}`,
    'map-defined': `/map?unit=${running?.path}&open=all`,
    timeline: `/runs/${running?.execId}/timeline`,
    histories: '/history',
    history: `/history?unit=${failed?.path}`,
    calendar: '/calendar?unit=/会計',
    'close-day': {
      path: `/calendar?unit=${failed?.path}`,
      act: async (page) => {
        await page.locator('[aria-current=date]').press('ArrowDown');
        await page.locator('.side .card-head [aria-haspopup=dialog]').click();
      },
    },
    'what-if': {
      path: `/calendar/what-if?if=takes:240:${failed?.progress?.focus?.path}`,
      act: (page) => page.locator('[type=submit]').click(),
    },
    edit: { path: `/definitions?unit=${failed?.path}`, act: (page) => editStart(page, '99:00') },
    review: {
      path: `/definitions?unit=${failed?.path}`,
      act: (page) => editStart(page, '23:45').then(() => page.locator('.card-head .primary').click()),
    },
    definitions: `/definitions?unit=${failed?.path}`,
    events: { path: '/events', act: (page) => page.locator('tbody tr').first().click() },
    agents: { path: '/agents', act: (page) => page.locator('tbody tr').first().click() },
    audit: '/audit',
    'sign-in': { path: '/', act: (page) => page.locator('.top-bar button').last().click() },
  };
}

async function editStart(page: Page, time: string): Promise<void> {
  await page.locator('.lucide-pencil').click();
  await page.locator('.problems').waitFor();
  await page
    .locator('.cm-line', { hasText: /^\s*st=/ })
    .first()
    .click();
  await page.keyboard.press('Shift+Home');
  await page.keyboard.insertText(`st=1,${time};`);
}

const [folder = 'screenshots', ...asked] = process.argv.slice(2);
const looks = asked.filter((name) => /^(en|ja)-(light|dark)$/.test(name));
const names = asked.filter((name) => !looks.includes(name));
const estate = process.env['YAKAN_HOME'] ? undefined : await openEstate();
const client = estate?.client ?? createClient();
const url = estate?.url ?? findManager(process.env).endpoints[0]?.url;
const browser = await launchChromium();
try {
  const wanted = Object.entries(await shots(client)).filter(
    ([name]) => names.length === 0 || names.includes(name),
  );
  for (const locale of ['en', 'ja']) {
    const schemes = (['light', 'dark'] as const).filter(
      (scheme) => looks.length === 0 || looks.includes(`${locale}-${scheme}`),
    );
    if (schemes.length === 0) continue;
    const page = await browser.newPage({ locale, viewport: { width: 1360, height: 820 } });
    page.setDefaultTimeout(120_000);
    // An edit is left unapplied.
    page.on('dialog', (dialog) => void dialog.accept());
    page.on('pageerror', (error) => console.error(error));
    page.on('console', (message) => message.type() === 'error' && console.error(message.text()));
    await page.goto(url + (await client.call('console/link', {})).path);
    await page.waitForURL(/\/s\//);
    const base = page.url().replace(/\/$/, '');
    for (const [name, shot] of wanted) {
      await page.goto(base + (typeof shot === 'string' ? shot : shot.path));
      await settled(page);
      if (typeof shot !== 'string') await shot.act(page).then(() => settled(page));
      for (const colorScheme of schemes) {
        await page.emulateMedia({ colorScheme });
        await page.screenshot({ path: join(folder, `${name}-${locale}-${colorScheme}.png`) });
      }
    }
    await page.close();
  }
  console.log(`The pictures are in ${folder}.`);
} finally {
  await browser.close();
  await estate?.close();
}

/** The page keeps a poll open, so the network is never idle. */
async function settled(page: Page): Promise<void> {
  await page.locator('h1').waitFor();
  await page.waitForTimeout(700);
  await page.locator('.loading').first().waitFor({ state: 'detached' });
}
