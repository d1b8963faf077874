import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chain, withService } from './harness.js';

const EVENTS = Number(process.env.BENCH_EVENTS ?? 100_000);
const WAITING_JOBS = Math.ceil(EVENTS / 25);
const SENDERS = 16;
const EVENTS_A_REQUEST = 50;
const MINUTE_MS = 60_000;
/** The storm begins this long before the start time. It goes on past its count until the job has run. */
const LEAD_MS = 1000;

/** Each sample takes two minutes: a start time in a storm, and one on a quiet service. */
export default function measure({ samples = 3 }) {
  return withService(async ({ dir, run }) => {
    const call = apiOf(join(dir, 'home'));
    const waiting = Array.from(
      { length: WAITING_JOBS },
      (_, at) => `unit=w${at},,,;{ty=evwj;evwid=${(at + 2).toString(16)}:0;}`,
    );
    await run('ajsdefine', ['-'], `unit=waiting,,,;{ty=n;${waiting.join('')}}`);
    await run('ajsentry', ['-n', '/waiting']);

    const lateness = async (meanwhile) => {
      const due = Math.ceil((Date.now() + 10_000) / MINUTE_MS) * MINUTE_MS;
      const [day, time] = new Date(due).toISOString().split('T');
      const file = join(dir, String(due));
      const schedule = `sd=${day.replaceAll('-', '/')};st=${time.slice(0, 5)};`;
      await run('ajsdefine', ['-'], chain(`at${due}`, [`date +%s%3N > '${file}'`], schedule));
      const { done } = await call('registrations/enter', { unit: `/at${due}`, timing: { kind: 'planned' } });
      await sleep(due - LEAD_MS - Date.now());
      const ended = call('runs/wait', { execId: done[0].execIds[0] });
      await Promise.all([ended, meanwhile?.(call, ended)]);
      return Number(readFileSync(file, 'utf8')) - due;
    };
    const [own, quiet] = [[], []];
    for (let sample = 0; sample < samples; sample++) {
      own.push(await lateness(storm));
      quiet.push(await lateness());
    }
    return {
      name: `From the start time to the first job, in a storm of ${EVENTS.toLocaleString('en-US')} events of which none is lost`,
      unit: 'ms',
      samples: own,
      peer: { name: 'the same without the storm', samples: quiet },
      target: { under: 1000 },
    };
  });
}

/** Throws unless every event that was sent is then found exactly once. */
async function storm(call, jobEnded) {
  const { latest } = await call('events/search', { limit: 1 });
  const began = performance.now();
  let [sent, hasEnded] = [0, false];
  jobEnded.then(() => (hasEnded = true));
  const sender = async () => {
    while (sent < EVENTS || !hasEnded) {
      const events = Array.from({ length: EVENTS_A_REQUEST }, () => ({
        id: '1',
        message: `storm ${sent++}`,
      }));
      await call('events/send', { events });
    }
  };
  await Promise.all(Array.from({ length: SENDERS }, sender));
  console.error(`Stored ${sent} events in ${Math.round(performance.now() - began)} ms.`);

  const found = [];
  const search = { filter: { include: [[{ key: 'B.ID', ope: 'IN', val: '1' }]] }, attrs: ['B.MESSAGE'] };
  for (let cursor = latest; cursor !== null;) {
    const page = await call('events/search', { ...search, direction: 'future', cursor, limit: 2000 });
    found.push(...page.events.map(({ value }) => value['B.MESSAGE']));
    cursor = page.next;
  }
  if (found.length !== sent || new Set(found).size !== sent)
    throw new Error(`Sent ${sent} events, and found ${found.length}.`);
}

function apiOf(home) {
  const [url, token] = ['run/url', 'token'].map((name) => readFileSync(join(home, name), 'utf8').trim());
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  return async (name, request) => {
    const response = await fetch(`${url}/api/v1/${name}`, {
      method: 'POST',
      headers,
      body: JSON.stringify(request),
    });
    if (!response.ok) throw new Error(`${name}: ${await response.text()}`);
    return response.json();
  };
}
