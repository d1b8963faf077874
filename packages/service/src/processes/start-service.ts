import { setTimeout as sleep } from 'node:timers/promises';
import { joinMessages, SECOND_MS, YakanError } from '@yakan/core-model';
import { withLock } from '@yakan/system/locks/lock.ts';
import { startEmbeddedDatabase } from '../database/embedded-database.ts';
import { fullDatabaseDisk } from '../home/database-disk.ts';
import { type Environment, type Home, resolveHome } from '../home/home.ts';
import { ensureTokens, prepareHome } from '../home/prepare-home.ts';
import { logFileOf } from '../home/process-log.ts';
import { CONTROL_LOCK, type Role, type StartMode } from '../home/roles.ts';
import { checkListenAddress } from '../settings/listen-address.ts';
import { readSettings } from '../settings/settings.ts';
import { type Launch, launch } from './launch.ts';
import {
  checkExternalDatabase,
  neededRoles,
  pidOf,
  type ServiceStatus,
  serviceStatus,
} from './service-status.ts';
import { stopRoles } from './stop-service.ts';

export interface StartOptions {
  readonly mode?: StartMode;
  readonly env?: Environment;
}

export interface StartResult {
  /** Empty when everything was running. */
  readonly started: readonly Role[];
  readonly status: ServiceStatus;
}

/** Covers the longest back-off of a manager or an agent that was waiting for the process just started. */
const READY_TIMEOUT_MS = 60 * SECOND_MS;
const READY_POLL_MS = 25;

/**
 * Starts whichever of database, manager and agent is not running, and returns when they work together.
 * On failure it stops what it started, and only that.
 */
export async function startService({
  mode = 'hot',
  env = process.env,
}: StartOptions = {}): Promise<StartResult> {
  const home = resolveHome(env);
  // On a full disk not even the lock could be written.
  const full = fullDatabaseDisk(home, 'none');
  if (full && neededRoles(home, env).includes('database')) throw full;
  prepareHome(home);
  return withLock(home.runDir, CONTROL_LOCK, async () => {
    if (mode !== 'hot' && pidOf(home, 'manager') !== undefined) throw managerIsRunning(mode);
    const started: Role[] = [];
    try {
      // A process that was killed a moment ago may pass for alive at the first look.
      const deadline = performance.now() + READY_TIMEOUT_MS;
      for (;;) {
        const missing = missingRoles(home, env);
        if (missing.some((role) => started.includes(role))) throw notReady(home, await serviceStatus(env));
        started.push(...missing);
        if (missing.length > 0) await startRoles(missing, home, env, mode);
        const status = await serviceStatus(env);
        if (status.running) return { started, status };
        if (status.fullDisk) throw status.fullDisk;
        if (!neededRoles(home, env).includes('database')) await checkExternalDatabase(home, env);
        if (missing.length === 0 && performance.now() > deadline) throw notReady(home, status);
        await sleep(READY_POLL_MS);
      }
    } catch (error) {
      await stopRoles(home, started);
      throw error;
    }
  });
}

export function missingRoles(home: Home, env: Environment): Role[] {
  return neededRoles(home, env).filter((role) => pidOf(home, role) === undefined);
}

/** For the holder of the control lock. */
export async function startRoles(
  roles: readonly Role[],
  home: Home,
  env: Environment,
  mode: StartMode,
): Promise<void> {
  checkListenAddress(home, readSettings(home, env));
  ensureTokens(home);
  const needsDatabase = neededRoles(home, env).includes('database');
  const waiting: Launch[] = roles
    .filter((role) => role !== 'database')
    .map((role) => launch(role, home, env));
  try {
    // Also when it is running: it may still be recovering.
    if (needsDatabase) {
      await startEmbeddedDatabase({ dir: home.databaseDir, logFile: logFileOf(home, 'database') });
    }
    for (const child of [...waiting]) {
      await child.go(mode);
      waiting.shift();
    }
  } finally {
    await Promise.all(waiting.map((child) => child.cancel()));
  }
}

function managerIsRunning(mode: StartMode): YakanError {
  return new YakanError(
    'wrong-state',
    {
      en: `A ${mode} start is not possible while the manager is running.`,
      ja: `マネージャーの動作中は${{ hot: 'ホット', warm: 'ウォーム', cold: 'コールド', disaster: 'ディザスターリカバリー' }[mode]}スタートできません。`,
    },
    { en: 'Run `yakan stop` first.', ja: '先に `yakan stop` を実行してください。' },
  );
}

function notReady(home: Home, { problems }: ServiceStatus): YakanError {
  const why = joinMessages(problems, { en: ' ', ja: '' });
  return new YakanError(
    'not-running',
    {
      en: `The service did not become ready. ${why.en}`,
      ja: `サービスの起動が完了しませんでした。${why.ja}`,
    },
    { en: `See the logs in ${home.logDir}.`, ja: `${home.logDir} のログを確認してください。` },
  );
}
