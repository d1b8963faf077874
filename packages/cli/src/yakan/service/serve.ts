import { SECOND_MS, YakanError } from '@yakan/core-model';
import { type Home, resolveHome } from '@yakan/service/home/home.ts';
import { prepareHome } from '@yakan/service/home/prepare-home.ts';
import { CONTROL_LOCK, ROLE_NAMES, SERVE_LOCK } from '@yakan/service/home/roles.ts';
import { pidOf } from '@yakan/service/processes/service-status.ts';
import { missingRoles, startRoles, startService } from '@yakan/service/processes/start-service.ts';
import { stopService } from '@yakan/service/processes/stop-service.ts';
import { tryLock, withLock } from '@yakan/system/locks/lock.ts';
import { STOP_SIGNALS } from '@yakan/system/processes/stop-signals.ts';
import { backOffMs, pause } from '@yakan/system/retry/retry.ts';
import { printFailure } from '../../terminal/failure.ts';
import { say } from '../../terminal/language.ts';
import { printNote } from '../../terminal/output.ts';
import { printStarted, printStopped } from '../../terminal/print-service.ts';

const WATCH_EVERY_MS = SECOND_MS / 2;
const BACK_OFF = { firstMs: SECOND_MS, longestMs: 30 * SECOND_MS };
/** After this long without a restart, the next one is prompt again. */
const STABLE_AFTER_MS = 60 * SECOND_MS;

/** Keeps the service running until a signal, taking over whatever of it already runs. */
export async function serve(): Promise<void> {
  const home = resolveHome(process.env);
  prepareHome(home);
  const release = tryLock(home.runDir, SERVE_LOCK);
  if (release === undefined) throw alreadyServed(home);
  const stopping = new AbortController();
  for (const signal of STOP_SIGNALS) process.on(signal, () => stopping.abort());
  try {
    printStarted(await startService());
    await supervise(home, stopping.signal);
    printStopped(await stopService());
  } finally {
    release();
  }
}

async function supervise(home: Home, stopping: AbortSignal): Promise<void> {
  let pauseMs = WATCH_EVERY_MS;
  let restarts = 0;
  let lastRestart = performance.now();
  while (await pause(pauseMs, stopping)) {
    if (await restartMissing(home)) {
      lastRestart = performance.now();
      pauseMs = backOffMs(BACK_OFF, restarts++);
    } else {
      pauseMs = WATCH_EVERY_MS;
      if (performance.now() - lastRestart > STABLE_AFTER_MS) restarts = 0;
    }
  }
}

/** Says whether there was anything to do. A failure is told, and tried again later. */
async function restartMissing(home: Home): Promise<boolean> {
  try {
    if (missingRoles(home, process.env).length === 0) return false;
    await withLock(home.runDir, CONTROL_LOCK, async () => {
      const roles = missingRoles(home, process.env);
      await startRoles(roles, home, process.env, 'hot');
      for (const role of roles) {
        const [name, pid] = [ROLE_NAMES[role], String(pidOf(home, role))];
        printNote(
          say({
            en: `The ${name.en} had ended, and was started again (pid ${pid}).`,
            ja: `${name.ja}が終了していたため、再起動しました（pid ${pid}）。`,
          }),
        );
      }
    });
  } catch (error) {
    printFailure(error);
  }
  return true;
}

function alreadyServed(home: Home): YakanError {
  return new YakanError(
    'wrong-state',
    {
      en: `Another \`yakan serve\` is running in ${home.dir}.`,
      ja: `${home.dir} では、すでに別の \`yakan serve\` が動作しています。`,
    },
    {
      en: 'Stop it with `yakan stop`, or give this one its own YAKAN_HOME.',
      ja: '`yakan stop` で停止するか、別の YAKAN_HOME を設定してください。',
    },
  );
}
