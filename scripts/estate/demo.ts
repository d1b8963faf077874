// Opens the console on the example estate, until Ctrl-C.
import { spawn } from 'node:child_process';
import { STOP_SIGNALS } from '../../packages/system/src/processes/stop-signals.ts';
import { openEstate } from './open-estate.ts';

console.log('Playing a week of examples/estate, on a PostgreSQL of its own…');
const estate = await openEstate();
const stopped = new Promise((resolve) => STOP_SIGNALS.forEach((signal) => process.on(signal, resolve)));

console.log(`
It is past three in the morning (in ${estate.zone}). One jobnet has failed, one is late, one is held.
Open this link; it works once:

  ${await estate.link()}

For another link, or for any other command:

  YAKAN_HOME=${estate.home} dist/yakan.js console

Ctrl-C stops it all, and leaves nothing behind.`);

// The browser gets a link of its own, so the printed one stays good. On a shared host others could read it off `ps`.
const hasDesktop = process.platform === 'darwin' || process.env['DISPLAY'] || process.env['WAYLAND_DISPLAY'];
if (hasDesktop && process.stdout.isTTY) {
  const opener = process.platform === 'darwin' ? 'open' : 'xdg-open';
  spawn(opener, [await estate.link()], { stdio: 'ignore', detached: true })
    .on('error', () => console.log(`No browser was opened, since ${opener} is missing.`))
    .unref();
}

await stopped;
await estate.close();
