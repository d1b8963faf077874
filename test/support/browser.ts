import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { AxeResults } from 'axe-core';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { findChromium, launchChromium } from './chromium.ts';

/** Opens a URL in a browser profile of its own. It is closed after the test. */
export type OpenPage = (url: string, options?: BrowserContextOptions) => Promise<Page>;

/** Only bounds a hang on a loaded machine. */
const TIMEOUT_MS = 45_000;

/**
 * Tests in one Chromium. Each of them fails if a page throws, logs an error, breaks its content
 * security policy, opens an alert, or asks any other origin for anything.
 */
export function describeInBrowser(name: string, body: (open: OpenPage) => void): void {
  const isThere = findChromium() !== undefined;
  const absence = `there is no Chromium on PATH: ${name}`;
  if (!isThere && process.env['TEST_REQUIRES_BROWSER']) throw new Error(absence);
  if (!isThere) process.stderr.write(`Left out, since ${absence}\n`);

  (isThere ? describe : describe.skip)(name, () => {
    let browser: Promise<Browser>;
    const faults: string[] = [];
    // It starts while the test's own set-up runs.
    beforeAll(() => void (browser = launchChromium()));
    afterEach(async () => {
      await Promise.all((await browser).contexts().map((context) => context.close()));
      expect(faults.splice(0)).toEqual([]);
    });
    afterAll(async () => (await browser).close());

    body(async (url, options) => {
      const viewport = { width: 1360, height: 820 };
      const context = await (
        await browser
      ).newContext({ locale: 'en', viewport, reducedMotion: 'reduce', ...options });
      context.setDefaultTimeout(TIMEOUT_MS);
      const page = await context.newPage();
      watch(page, new URL(url).origin, faults);
      await page.goto(url);
      return page;
    });
  });
}

function watch(page: Page, origin: string, faults: string[]): void {
  page.on('pageerror', (error) => faults.push(`thrown: ${error.stack}`));
  page.on('dialog', (dialog) => {
    faults.push(`alert: ${dialog.message()}`);
    void dialog.dismiss();
  });
  page.on('request', (request) => {
    if (new URL(request.url()).origin !== origin) faults.push(`foreign request: ${request.url()}`);
  });
  page.on('console', (message) => {
    // Chromium logs a breach of the policy as an error. It also logs each refusal and outage, which pages handle.
    const isRefusal =
      message.text().startsWith('Failed to load resource') &&
      /\/(api|console)\//.test(message.location().url);
    if (message.type() === 'error' && !isRefusal)
      faults.push(`logged: ${message.text()} ${message.location().url}`);
  });
}

/** What axe finds serious or critical in the page as it stands. Expect it to be empty. */
export async function accessibilityFaults(page: Page): Promise<string[]> {
  if (!(await page.evaluate("'axe' in window")))
    await page.evaluate(readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8'));
  const { violations } = await page.evaluate<AxeResults>(
    "axe.run({ resultTypes: ['violations'], preload: false })",
  );
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html}\n${failureSummary}`));
}
