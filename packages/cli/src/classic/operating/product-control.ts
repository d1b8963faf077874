// The work of jajs_spmd and its companions, which act on the home as `yakan start` and `yakan stop` do.
import type { Message } from '@yakan/core-model';
import { homeClient } from '../../hosting/home-client.ts';
import { noteRunningJobs } from '../../hosting/print-service.ts';
import { ROLE_NAMES, type StartMode } from '../../hosting/roles.ts';
import { type SchedulerStatus, schedulerWarnings, STATE_WORDS } from '../../hosting/scheduler-words.ts';
import { serviceStatus } from '../../hosting/service-status.ts';
import { startService } from '../../hosting/start-service.ts';
import { stopService } from '../../hosting/stop-service.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines } from '../../terminal/output.ts';
import { formatTable } from '../../terminal/table.ts';
import type { Invocation } from '../framework/declaration.ts';
import { waitForStop } from './wait-for-stop.ts';

type Reporting = Pick<Invocation<unknown>, 'each' | 'warn'>;

/** Only the 0 is documented. */
const STATUS_EXIT_CODES = { up: 0, partly: 4, down: 8 };

export async function startProcesses(mode: StartMode): Promise<void> {
  await startService({ mode });
}

/** A hot start of a service that is running has nothing to do. Any other is refused for it. */
export async function startSchedulers(
  name: string | undefined,
  mode: StartMode,
  { each, warn }: Reporting,
): Promise<void> {
  const client = homeClient(process.env);
  const due = (await schedulers(name)).filter(({ state }) => state === 'stopped' || mode !== 'hot');
  await each(due, ({ name: service }) => client.call('services/start', { service, mode }));
  (await schedulers(name)).flatMap(schedulerWarnings).forEach(warn);
}

export async function stopSchedulers(name: string | undefined, mode: 'now' | 'jobs' | 'kill'): Promise<void> {
  const client = homeClient(process.env);
  const running = (await schedulers(name)).filter(({ state }) => state !== 'stopped');
  for (const { name: service } of running) await client.call('services/stop', { service, mode });
  for (const { name: service } of running) await waitForStop(client, service);
}

export async function stopProcesses(
  mode: 'now' | 'jobs' | 'kill',
  warn: (message: Message) => void,
): Promise<void> {
  if (mode !== 'now') {
    const { running, processes } = await serviceStatus();
    if (running) await stopSchedulers(undefined, mode);
    else if (processes.length > 0) {
      warn({
        en: 'Yakan is only partly running, so jobs can be neither waited for nor killed.',
        ja: 'Yakan は一部だけが動作しているため、ジョブの終了待ちと強制終了はできません。',
      });
    }
  }
  noteRunningJobs(await stopService());
}

/** Gives the exit code. */
export async function showProduct(
  { timeoutMs, json }: { readonly timeoutMs: number; readonly json: boolean },
  warn: (message: Message) => void,
): Promise<number> {
  const { running, processes, services, problems } = await serviceStatus(process.env, timeoutMs);
  const allUp = running && services.every(({ state }) => state !== 'stopped');
  const state = allUp ? 'up' : processes.length > 0 ? 'partly' : 'down';
  if (json) {
    printJson({ state, processes, services, problems: problems.map(say) });
  } else {
    printLines(
      formatTable([
        ...processes.map(({ role, pid }) => [say(ROLE_NAMES[role]), String(pid)]),
        ...services.map((service) => [service.name, say(STATE_WORDS[service.state])]),
      ]),
    );
    [...problems, ...services.flatMap(schedulerWarnings)].forEach(warn);
  }
  return STATUS_EXIT_CODES[state];
}

async function schedulers(service: string | undefined): Promise<readonly SchedulerStatus[]> {
  const client = homeClient(process.env);
  if (service !== undefined) return [await client.call('services/status', { service })];
  return (await client.call('services/list', {})).services;
}
