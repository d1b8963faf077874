import { asYakanError, DAY_MS, type Logger, YakanError } from '@yakan/core-model';
import { type Home, resolveHome } from '@yakan/service/home/home.ts';
import { keepTrimming, logFileOf, openLog } from '@yakan/service/home/process-log.ts';
import { type HostedRole, ROLE_NAMES } from '@yakan/service/home/roles.ts';
import type { Answer, Go } from '@yakan/service/processes/launch.ts';
import { readSettings } from '@yakan/service/settings/settings.ts';
import { tryLock } from '@yakan/system/locks/lock.ts';

type Start = (home: Home, go: Go, logger: Logger) => Promise<{ stop(): Promise<void> }>;

/** Each process loads only its own half: forking a job costs more the larger the agent is. */
const LOADERS: Readonly<Record<HostedRole, () => Promise<Start>>> = {
  async manager() {
    // Where memory is plentiful, V8 would let the heap reach four times what is in use before collecting it.
    (await import('node:v8')).setFlagsFromString('--heap-growing-percent=40');
    const { hostManager } = await import('@yakan/service/processes/host-manager.ts');
    return (home, { mode }, logger) => {
      keepTrimming([logFileOf(home, 'manager'), logFileOf(home, 'database')]);
      return hostManager(home, readSettings(home, process.env), mode, logger);
    };
  },
  async agent() {
    const { startHomeAgent } = await import('./start-home-agent.ts');
    return async (home, _go, logger) => {
      keepTrimming([logFileOf(home, 'agent')]);
      const agent = await startHomeAgent(home, readSettings(home, process.env), logger);
      return { stop: () => agent.stop({ killJobs: false }) };
    };
  },
};

/** The life of a process that `launch` has started. It ends by exiting, so nothing left open can hold it up. */
export async function hostRole(role: HostedRole): Promise<never> {
  const home = resolveHome(process.env);
  const logger = openLog(logFileOf(home, role), role);
  process.on('uncaughtExceptionMonitor', (err) => logger.error({ err }, 'crashed'));
  const [go, start] = await Promise.all([receiveGo(), LOADERS[role]()]);
  // Without its starter, who holds the control lock, it could race the child of the next one.
  if (go === undefined || !process.connected) process.exit(1);

  let running: Awaited<ReturnType<Start>>;
  try {
    // The lock is never let go: whoever waits for it to lapse is waiting for the process to be gone.
    if (tryLock(home.runDir, role) === undefined) throw alreadyRunning(role, home);
    logger.level = readSettings(home, process.env).logLevel;
    running = await start(home, go, logger);
  } catch (err) {
    logger.error({ err }, 'cannot start');
    const { code, text, hint } = asYakanError(err);
    await answer({ kind: 'failed', code, text, hint });
    process.exit(1);
  }
  const stopSignal = new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));
  // Waiting for a signal does not by itself keep Node running.
  setInterval(() => undefined, DAY_MS);
  logger.info({}, 'started');
  await answer({ kind: 'started' });

  logger.info({ signal: await stopSignal }, 'stopping');
  await running.stop();
  logger.info({}, 'stopped');
  process.exit(0);
}

function receiveGo(): Promise<Go | undefined> {
  return new Promise((resolve) => {
    if (!process.connected) resolve(undefined);
    process.once('message', (go) => resolve(go as Go));
    process.once('disconnect', () => resolve(undefined));
  });
}

/** The starter may have been killed meanwhile, which changes nothing for this process. */
function answer(message: Answer): Promise<unknown> {
  return new Promise((resolve) => process.send?.(message, undefined, undefined, resolve));
}

function alreadyRunning(role: HostedRole, home: Home): YakanError {
  const name = ROLE_NAMES[role];
  return new YakanError('wrong-state', {
    en: `Another ${name.en} is already running in ${home.dir}.`,
    ja: `${home.dir} では、すでに別の${name.ja}が動作しています。`,
  });
}
