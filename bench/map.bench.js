// What the console's map costs the browser, in CPU time of the page's main thread. Needs Chromium on PATH.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { counted, withService } from './harness.js';

const ROWS = 20;
const FRAMES = 30;

/** Columns of held jobs, each following two of the column before. */
function lattice(name, count) {
  const jobs = Array.from({ length: count }, (_, at) => `unit=j${at},,,;{ty=j;te="true";ha=y;}`);
  const relations = jobs.slice(ROWS).flatMap((_, at) => {
    const beside = at - (at % ROWS) + ((at + 1) % ROWS);
    return [at, beside].map((from) => `ar=(f=j${from},t=j${at + ROWS},seq);`);
  });
  return `unit=${name},,,;{ty=n;${relations.join('')}${jobs.join('')}}\n`;
}

async function launchChromium() {
  const outfile = join(import.meta.dirname, '../node_modules/.cache/yakan-bench/chromium.mjs');
  await build({ entryPoints: [join(import.meta.dirname, '../test/support/chromium.ts')], outfile });
  return (await import(pathToFileURL(outfile))).launchChromium();
}

async function measureMap({ run, api, url }, browser, count, samples) {
  const unit = `/net${count}`;
  await run('ajsdefine', ['-'], lattice(unit.slice(1), count));
  const [execId] = (await api('registrations/enter', { unit, timing: { kind: 'immediate' } })).done[0]
    .execIds;
  const job = { unit: `${unit}/j0`, generation: { execId } };
  await api('plans/change', { ...job, change: { hold: false } });

  const page = await browser.newPage({ locale: 'en', viewport: { width: 1360, height: 820 } });
  await page.goto(url() + (await api('console/link')).path);
  await page.waitForURL(/\/s\//);
  await page.goto(`${page.url().replace(/\/$/, '')}/runs/${execId}/map`);
  const shows = (status) => page.locator(`.map-node[title=j0][data-tone=${status}]`).waitFor();
  await shows('normal');
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
  const frame = () => page.evaluate('new Promise(requestAnimationFrame)');
  const busyMs = async () =>
    1000 *
    (await devtools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration').value;
  const costs = async (work, steps = 1) => {
    const all = [];
    for (let round = 0; round <= samples; round++) {
      const before = await busyMs();
      await work(round);
      await frame();
      all.push(((await busyMs()) - before) / steps);
    }
    return all.slice(1);
  };
  const drag = async (round) => {
    const sign = round % 2 === 0 ? -1 : 1;
    await page.mouse.move(680 - sign * 450, 500);
    await page.mouse.down();
    for (let step = 1; step <= FRAMES; step++) {
      await page.mouse.move(680 + sign * (30 * step - 450), 500);
      await frame();
    }
    await page.mouse.up();
  };

  const change = await costs(async (round) => {
    const to = round % 2 === 0 ? 'warning' : 'normal';
    await api('runs/change-status', { ...job, to });
    await shows(to);
  });
  const close = await costs(drag, FRAMES);
  await page.getByRole('button', { name: 'Fit' }).click();
  const whole = await costs(drag, FRAMES);
  await page.close();
  return { change, close, whole };
}

export default function measure({ samples = 7, sized }) {
  return withService(async (service) => {
    const browser = await launchChromium();
    try {
      const [few, many] = [sized(200), sized(2000)];
      const small = await measureMap(service, browser, few, samples);
      const large = await measureMap(service, browser, many, samples);
      const figure = (key, what, ratio) => ({
        name: `Map of ${counted(many)} jobs: ${what}`,
        unit: 'ms',
        samples: large[key],
        peer: { name: `${counted(few)} jobs`, samples: small[key] },
        target: { ratio },
      });
      return [
        figure('close', 'a frame of panning', 2),
        figure('whole', 'a frame of panning with all in sight', 3),
        figure('change', 'a change of status', 3),
      ];
    } finally {
      await browser.close();
    }
  });
}
