// The work of jajs_spmd and its companions, which act on the home as `yakan start` and `yakan stop` do.
import { type Message, YakanError } from '@yakan/core-model';
import { homeClient } from '@yakan/service/client/home-client.ts';
import { ROLE_NAMES, type StartMode } from '@yakan/service/home/roles.ts';
import {
  type SchedulerStatus,
  schedulerWarnings,
  STATE_WORDS,
} from '@yakan/service/processes/scheduler-words.ts';
import { serviceStatus } from '@yakan/service/processes/service-status.ts';
import { startService } from '@yakan/service/processes/start-service.ts';
import { stopService } from '@yakan/service/processes/stop-service.ts';
import type { Invocation } from '../../arguments/declaration.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines } from '../../terminal/output.ts';
import { noteRunningJobs } from '../../terminal/print-service.ts';
import { formatTable } from '../../terminal/table.ts';
import { agentHealth, isAgentHost } from './health.ts';
import { HEALTH_EXIT_CODES } from './print-health.ts';
import { waitForStop } from './wait-for-stop.ts';

type Reporting = Pick<Invocation<unknown>, 'each' | 'warn'>;

/** On an agent's host there is nothing but the agent to ask about. */
const AGENT_HOST = { running: true, processes: [], services: [], problems: [] };

export async function startProcesses(mode: StartMode): Promise<void> {
  requireManagerHome();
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
  const start = mode === 'disaster' ? ({ mode: 'warm', suppressed: true } as const) : { mode };
  await each(due, ({ name: service }) => client.call('services/start', { service, ...start }));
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
  requireManagerHome();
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
  const [own, agent] = await Promise.all([
    isAgentHost() ? AGENT_HOST : serviceStatus(process.env, timeoutMs),
    agentHealth(timeoutMs),
  ]);
  const { running, processes, services } = own;
  const problems = running ? agent.problems : own.problems;
  const allUp = running && agent.state === 'up' && services.every(({ state }) => state !== 'stopped');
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
  return HEALTH_EXIT_CODES[state];
}

function requireManagerHome(): void {
  if (!isAgentHost()) return;
  throw new YakanError(
    'wrong-state',
    {
      en: 'This host has only an agent, which this command neither starts nor stops.',
      ja: 'このホストにはエージェントだけがあります。このコマンドでは起動も停止もできません。',
    },
    {
      en: 'Start or stop `yakan agent`, for example with its systemd unit.',
      ja: '`yakan agent` を systemd のユニットなどで起動または停止してください。',
    },
  );
}

async function schedulers(service: string | undefined): Promise<readonly SchedulerStatus[]> {
  const client = homeClient(process.env);
  if (service !== undefined) return [await client.call('services/status', { service })];
  return (await client.call('services/list', {})).services;
}
