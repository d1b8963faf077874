import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { DAY_MS } from '../../packages/core-model/src/index.ts';
import type { Client } from '../../packages/service/src/client/client.ts';
import { startEmbeddedDatabase } from '../../packages/service/src/database/embedded-database.ts';
import { homeAt } from '../../packages/service/src/home/home.ts';
import { ensureTokens, prepareHome, readToken } from '../../packages/service/src/home/prepare-home.ts';
import { logFileOf, openLog } from '../../packages/service/src/home/process-log.ts';
import { hostAgent } from '../../packages/service/src/processes/host-agent.ts';
import { hostManager } from '../../packages/service/src/processes/host-manager.ts';
import { JobAccess } from '../../packages/service/src/processes/job-access.ts';
import { inheritedJobEnvironment } from '../../packages/service/src/processes/job-environment.ts';
import { managerClient } from '../../packages/service/src/processes/service-status.ts';
import { readSettings } from '../../packages/service/src/settings/settings.ts';
import { createTemporaryFolder } from '../../packages/system/src/files/temporary-folder.ts';
import { ManualClock } from '../../test/support/manual-clock.ts';
import { playUntil } from './past-nights.ts';

export interface Estate {
  readonly home: string;
  readonly url: string;
  readonly zone: string;
  readonly client: Client;
  /** A new one-time link. */
  link(): Promise<string>;
  /** Kills its jobs, and leaves nothing. */
  close(): Promise<void>;
}

const FOLDER = 'examples/estate';
const NIGHTS = 7;
const HOUR_MS = DAY_MS / 24;
const LEFT_UNREGISTERED = '/platform/reindex';

/** A real service on examples/estate, in a temporary home, with a week of nights behind it and the last in full swing. */
export async function openEstate(): Promise<Estate> {
  const folder = createTemporaryFolder('yakan-demo-');
  const home = homeAt(folder.dir);
  const zone = zoneWhereItIsThree();
  process.env['TZ'] = zone;
  const env = {
    PATH: process.env['PATH'],
    TZ: zone,
    YAKAN_PORT: '0',
    YAKAN_JOB_SHELL: '/bin/sh',
    YAKAN_MAX_JOBS: '12',
  };
  const settings = readSettings(home, env);
  prepareHome(home);
  ensureTokens(home);
  await startEmbeddedDatabase({ dir: home.databaseDir, durable: false });
  const log = openLog(logFileOf(home, 'manager'));

  const now = Date.now();
  const clock = new ManualClock(now - (now % HOUR_MS) - NIGHTS * DAY_MS + 12 * HOUR_MS);
  const past = await hostManager(home, settings, 'hot', log, clock);
  const stage = {
    url: past.url,
    agentToken: readToken(home.agentTokenFile),
    outputDir: home.outputDir,
    clock,
  };
  const pastClient = managerClient(home, past.url);
  await register(pastClient);
  await playUntil({ ...stage, client: pastClient }, now);
  await past.stop();

  const manager = await hostManager(home, settings, 'hot', log);
  const agent = await hostAgent(
    home,
    settings,
    inheritedJobEnvironment(home, env),
    openLog(logFileOf(home, 'agent')),
  );
  await agent.connected;
  const client = managerClient(home, manager.url);
  return {
    home: home.dir,
    url: manager.url,
    zone,
    client,
    link: async () => manager.url + (await client.call('console/link', {})).path,
    async close() {
      await agent.stop({ killJobs: true });
      await manager.stop();
      new JobAccess(home, 'local').remove();
      await folder.remove();
    },
  };
}

async function register(client: Client): Promise<void> {
  const files = [{ name: 'estate.def', text: readFileSync(join(FOLDER, 'estate.def'), 'utf8') }];
  await client.call('units/define', { parent: '/', files, onExisting: 'replace' });
  const macros = { AJS2DIR: resolve(FOLDER) };
  const select = { recursive: true };
  const { failures } = await client.call('registrations/enter', {
    unit: '/',
    select,
    timing: { kind: 'planned' },
    macros,
    skipPast: true,
  });
  if (failures[0]) throw new Error(failures[0].error.message);
  await client.call('registrations/leave', { unit: LEFT_UNREGISTERED });
}

/** A batch is at its busiest at three in the morning, and it always is that somewhere. These zones' signs are reversed. */
function zoneWhereItIsThree(): string {
  const behind = ((new Date().getUTCHours() - 3 + 36) % 24) - 12;
  return `Etc/GMT${behind < 0 ? '' : '+'}${behind}`;
}
