import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND_MS, YakanError } from '@yakan/core-model';
import { createTemporaryFolder } from '@yakan/system/files/temporary-folder.ts';
import { STOP_SIGNALS } from '@yakan/system/processes/stop-signals.ts';
import type { Client } from '../client/client.ts';
import { startEmbeddedDatabase } from '../database/embedded-database.ts';
import { type Environment, type Home, homeAt } from '../home/home.ts';
import { ensureTokens, prepareHome } from '../home/prepare-home.ts';
import { logFileOf, openLog } from '../home/process-log.ts';
import { readSettings, type Settings } from '../settings/settings.ts';
import { JobAccess } from './job-access.ts';
import { inheritedJobEnvironment } from './job-environment.ts';
import { managerClient } from './service-status.ts';

export interface PrivateOptions {
  /** Outranks YAKAN_MAX_JOBS. */
  readonly maxJobs?: number;
  readonly localAgents?: boolean;
  readonly env?: Environment;
}

export interface PrivateService {
  readonly url: string;
  readonly client: Client;
  readonly home: Home;
  /** The scheduler service to use. */
  readonly service: string;
  /** Aborted by Ctrl-C, SIGTERM or SIGHUP. The service still works, so the body can kill its run and report it. */
  readonly interrupted: AbortSignal;
}

type Cleanup = () => unknown;

/** How long an interrupted body has to finish. A second signal ends the wait. */
const INTERRUPT_GRACE_MS = 15 * SECOND_MS;

/** Whatever would tie it to the user's own service. */
const NOT_INHERITED = [
  'YAKAN_DATABASE_URL',
  'YAKAN_LISTEN',
  'YAKAN_PORT',
  'YAKAN_TLS_CERT',
  'YAKAN_TLS_KEY',
  'YAKAN_URL',
  'YAKAN_TOKEN',
];

/**
 * Runs the body against a service of its own: the production manager and agent in this process, and
 * an embedded database in a temporary home. Afterwards jobs that still run are killed, and nothing is left.
 */
export async function withPrivateService<Result>(
  options: PrivateOptions,
  body: (service: PrivateService) => Promise<Result>,
): Promise<Result> {
  const [interrupted, abandoned] = [new AbortController(), new AbortController()];
  const onSignal = (): void => {
    if (interrupted.signal.aborted) abandoned.abort();
    interrupted.abort();
    void sleep(INTERRUPT_GRACE_MS, undefined, { ref: false }).then(() => abandoned.abort());
  };
  const givenUp = once(abandoned.signal, 'abort').then(() => Promise.reject(interruption()));
  givenUp.catch(() => undefined);
  for (const signal of STOP_SIGNALS) process.on(signal, onSignal);

  const cleanups: Cleanup[] = [() => STOP_SIGNALS.forEach((signal) => process.off(signal, onSignal))];
  try {
    const service = await startPrivately(options, cleanups).catch((error: unknown) => {
      throw interrupted.signal.aborted ? interruption() : error;
    });
    await Promise.race([service.connected, givenUp]);
    if (interrupted.signal.aborted) throw interruption();
    return await Promise.race([body({ ...service, interrupted: interrupted.signal }), givenUp]);
  } finally {
    await undo(cleanups);
  }
}

async function startPrivately(
  { maxJobs, localAgents, env = process.env }: PrivateOptions,
  cleanups: Cleanup[],
): Promise<Omit<PrivateService, 'interrupted'> & { readonly connected: Promise<void> }> {
  const folder = createTemporaryFolder('yakan-run-');
  cleanups.push(() => folder.remove());
  const home = homeAt(folder.dir);
  const own = readSettings(home, { ...env, ...Object.fromEntries(NOT_INHERITED.map((name) => [name, ''])) });
  const settings: Settings = { ...own, port: 0, snmpPort: undefined, maxJobs: maxJobs ?? own.maxJobs };
  prepareHome(home);
  ensureTokens(home);
  cleanups.push(() => new JobAccess(home, 'local').remove());

  // initdb takes most of the time, and the engine is loaded meanwhile.
  const database = startEmbeddedDatabase({ dir: home.databaseDir, durable: false });
  const databaseSettled = Promise.allSettled([database]);
  cleanups.push(() => databaseSettled);
  const { hostManager } = await import('./host-manager.ts');
  const { hostAgent } = await import('./host-agent.ts');
  await database;

  const manager = await hostManager(
    home,
    { ...settings, localAgents },
    'hot',
    openLog(logFileOf(home, 'manager'), 'manager'),
  );
  cleanups.push(() => manager.stop());
  const environment = inheritedJobEnvironment(home, env);
  const agent = await hostAgent(home, settings, environment, openLog(logFileOf(home, 'agent'), 'agent'));
  cleanups.push(() => agent.stop({ killJobs: true }));

  const [service = ''] = settings.services;
  return {
    url: manager.url,
    client: managerClient(home, manager.url),
    home,
    service,
    connected: agent.connected,
  };
}

/** Last first, and each even if another fails. */
async function undo(cleanups: Cleanup[]): Promise<void> {
  const cleanup = cleanups.pop();
  if (cleanup === undefined) return;
  try {
    await cleanup();
  } finally {
    await undo(cleanups);
  }
}

function interruption(): YakanError {
  return new YakanError('not-running', { en: 'Interrupted.', ja: '中断しました。' });
}
