// What JP1's health checks ask of a host, answered by the parts of Yakan that do the same work.
import type { Message } from '@yakan/core-model';
import { type Home, resolveHome } from '@yakan/service/home/home.ts';
import { checkReadable } from '@yakan/service/home/prepare-home.ts';
import {
  askManager,
  DATABASE_DOWN,
  MANAGER_NOT_READY,
  noAnswer,
  notRunning,
  pidOf,
  serviceStatus,
} from '@yakan/service/processes/service-status.ts';
import { agentAnswers } from '@yakan/service/processes/trap-control.ts';
import { readLine } from '@yakan/system/files/state-files.ts';
import { isAgentHome } from '../../files/membership.ts';
import type { Health } from './print-health.ts';

const UP: Health = { state: 'up', problems: [] };
const AGENT_HANGS: Message = { en: 'The agent does not answer.', ja: 'エージェントが応答しません。' };

export function isAgentHost(): boolean {
  return isAgentHome(ownHome());
}

/** The agent runs the jobs and the log file traps. */
export async function agentHealth(timeoutMs: number): Promise<Health> {
  const home = ownHome();
  if (await agentAnswers(home, timeoutMs)) return UP;
  return pidOf(home, 'agent') === undefined
    ? { state: 'down', problems: [notRunning('agent')] }
    : { state: 'partly', problems: [AGENT_HANGS] };
}

/** The manager takes the events. On an agent's host, the agent keeps them for the manager. */
export function eventHealth(timeoutMs: number): Promise<Health> {
  return isAgentHost() ? agentHealth(timeoutMs) : managerHealth(timeoutMs);
}

export async function managerHealth(timeoutMs: number): Promise<Health> {
  const home = ownHome();
  if (pidOf(home, 'manager') === undefined) return { state: 'down', problems: [notRunning('manager')] };
  const url = readLine(home.urlFile);
  if (url === undefined) return { state: 'partly', problems: [MANAGER_NOT_READY] };
  try {
    const { database } = await askManager(home, url, timeoutMs);
    return database === 'up' ? UP : { state: 'partly', problems: [DATABASE_DOWN] };
  } catch (error) {
    return { state: 'partly', problems: [noAnswer(error)] };
  }
}

/** Every process of the home. A scheduler service that an operator has stopped does not count against it. */
export async function processHealth(timeoutMs: number): Promise<Health> {
  if (isAgentHost()) return agentHealth(timeoutMs);
  const [{ running, processes, problems }, agent] = await Promise.all([
    serviceStatus(process.env, timeoutMs),
    agentHealth(timeoutMs),
  ]);
  if (running) return agent;
  return { state: processes.length > 0 ? 'partly' : 'down', problems };
}

/** A user who cannot look into the home must get an error, and not hear that all is down. */
function ownHome(): Home {
  const home = resolveHome(process.env);
  checkReadable(home);
  return home;
}
