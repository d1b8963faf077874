import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { withService } from './harness.js';
import { cpuMs, processesOf } from './processor-time.js';

const WAITING_JOBS = 4000;
/** A sixth of the default. */
const INTERVAL_SECONDS = 10;
const LINES_A_SECOND = 10_000;
const WINDOW_MS = 30_000;

export default async function measure({ samples = 3 }) {
  return [
    await withService((service) => idle(service, samples)),
    await withService((service) => follow(service, samples)),
  ];
}

async function idle({ dir, run }, samples) {
  const pids = await processesOf({ run });
  const shares = async () => {
    const found = [];
    while (found.length < samples) {
      const before = cpuMs(pids);
      await sleep(WINDOW_MS);
      found.push(((cpuMs(pids) - before) / WINDOW_MS) * 100);
    }
    return found;
  };
  const peer = { name: 'the same service before them', samples: await shares() };

  // A folder each, so that no two watches can share a system call.
  const jobs = Array.from({ length: WAITING_JOBS }, (_, index) => {
    mkdirSync(join(dir, `in${index}`));
    return `unit=w${index},,,;{ty=flwj;flwf="${dir}/in${index}/data";flwi=${INTERVAL_SECONDS};}`;
  });
  await run('ajsdefine', ['-'], `unit=net,,,;{ty=n;${jobs.join('\n')}}`);
  await run('ajsentry', ['-n', '/net']);
  const running = async () => (await run('ajsshow', ['-R', '-f', '%C', '/net'])).match(/running/g)?.length;
  while (!((await running()) > WAITING_JOBS)) await sleep(1000);
  await sleep(INTERVAL_SECONDS * 1000);
  return {
    name: `${WAITING_JOBS.toLocaleString('en-US')} waiting file monitoring jobs`,
    unit: '% of a core',
    samples: await shares(),
    peer,
    target: { under: 5 },
  };
}

/** How long after the last line of a flood its job has run. A follower that fell behind would still be catching up. */
async function follow({ dir, run }, samples) {
  const [log, done] = [join(dir, 'app.log'), join(dir, 'done')];
  const pattern = 'ERROR.*code=[0-9][0-9]*';
  const watch = `unit=w,,,;{ty=lfwj;lffnm="${log}";lftpd="${pattern}";lfsiv=1;}`;
  await run(
    'ajsdefine',
    ['-'],
    `unit=net,,,;{ty=n;ar=(f=w,t=j,seq);${watch}unit=j,,,;{ty=j;te="touch ${done}";}}`,
  );
  const [own, peers] = [[], []];
  while (own.length < samples) {
    writeFileSync(log, '');
    rmSync(done, { force: true });
    await run('ajsentry', ['-n', '/net']);
    while ((await run('ajsshow', ['-f', '%C', '/net/w'])) !== 'running') await sleep(100);
    const tail = spawn('sh', ['-c', 'tail -f "$0" | { grep -m 1 "$1"; kill 0; }', log, pattern], {
      detached: true,
    });
    const tailSawAt = once(tail.stdout, 'data').then(() => Date.now());
    try {
      await flood(log);
      appendFileSync(log, 'ERROR code=8\n');
      const endedAt = Date.now();
      peers.push((await tailSawAt) - endedAt);
      while (!existsSync(done)) await sleep(20);
      own.push(statSync(done).mtimeMs - endedAt);
    } finally {
      if (tail.exitCode === null && tail.signalCode === null) process.kill(-tail.pid);
    }
  }
  return {
    name: `From the last line of a log growing by ${LINES_A_SECOND.toLocaleString('en-US')} lines a second to its job (lfsiv=1)`,
    unit: 'ms',
    samples: own,
    peer: { name: '`tail -f` and `grep`', samples: peers },
    target: { under: 2000 },
  };
}

async function flood(log) {
  const start = performance.now();
  for (let written = 0; performance.now() - start < WINDOW_MS; await sleep(50)) {
    let text = '';
    for (; written < ((performance.now() - start) / 1000) * LINES_A_SECOND; written++) {
      text += `2027-05-01 02:00:00.000 INFO  [worker-${written % 8}] 売上伝票 ${written} を登録しました code=0\n`;
    }
    appendFileSync(log, text);
  }
}
