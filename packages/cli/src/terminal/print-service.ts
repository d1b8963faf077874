import { resolveHome } from '@yakan/service/home/home.ts';
import { ROLE_NAMES } from '@yakan/service/home/roles.ts';
import { schedulerWarnings } from '@yakan/service/processes/scheduler-words.ts';
import { managerClient, type ServiceStatus } from '@yakan/service/processes/service-status.ts';
import type { StartResult } from '@yakan/service/processes/start-service.ts';
import type { StopResult } from '@yakan/service/processes/stop-service.ts';
import { LOCKED_ADVICE, lockedText } from '@yakan/service/secrets/locked-words.ts';
import { say } from './language.ts';
import { printJson, printLines, printNote } from './output.ts';
import { formatTable } from './table.ts';

const NOT_RUNNING = { en: 'Yakan is not running.', ja: 'Yakan は停止しています。' };

const STANDING_BY = {
  en: 'The manager is a standby. It takes over if the active one fails.',
  ja: 'マネージャーは待機系です。実行系に障害が起きると処理を引き継ぎます。',
};

export function printStarted({ started, status: { url = '', role, services } }: StartResult): void {
  printLines([
    started.length > 0
      ? say({ en: `Yakan is running at ${url}`, ja: `Yakan を起動しました: ${url}` })
      : say({ en: `Yakan is already running at ${url}`, ja: `Yakan はすでに動作しています: ${url}` }),
  ]);
  if (role === 'standby') printNote(say(STANDING_BY));
  for (const warning of services.flatMap(schedulerWarnings)) printNote(say(warning));
}

/** The batch runs without them, so they do not stop the start. A standby gets its keys from the active manager. */
export async function noteLockedSecrets({ url, role }: ServiceStatus): Promise<void> {
  if (url === undefined || role !== 'active') return;
  const asked = managerClient(resolveHome(process.env), url).call('manager/locked-secrets', {});
  // The service has started whatever comes of this, as when JP1_USERNAME names no administrator.
  const { locked } = await asked.catch(() => ({ locked: [] }));
  if (locked.length > 0) printNote(`${say(lockedText(locked))}\n${say(LOCKED_ADVICE)}`);
}

export function printStopped(result: StopResult): void {
  printLines([
    say(result.stopped.length > 0 ? { en: 'Yakan has stopped.', ja: 'Yakan を停止しました。' } : NOT_RUNNING),
  ]);
  noteRunningJobs(result);
}

export function noteRunningJobs({ runningJobs = 0 }: StopResult): void {
  if (runningJobs === 0) return;
  printNote(
    say({
      en: `${runningJobs === 1 ? '1 job is' : `${runningJobs} jobs are`} still running. The next start picks up the results.`,
      ja: `${runningJobs} 件のジョブは実行を続けています。結果は次回の起動時に引き継がれます。`,
    }),
  );
}

export function printStatus(status: ServiceStatus): void {
  const rows = status.processes.map(({ role, pid }) => [`  ${say(ROLE_NAMES[role])}`, `pid ${pid}`]);
  printLines([
    headline(status),
    ...formatTable(rows),
    ...[
      ...(status.role === 'standby' ? [STANDING_BY] : []),
      ...status.problems,
      ...status.services.flatMap(schedulerWarnings),
    ].map((problem) => `  ${say(problem)}`),
  ]);
  if (!status.running) {
    printNote(
      say({ en: 'To start it, run `yakan start`.', ja: '起動するには `yakan start` を実行してください。' }),
    );
  }
}

function headline({ running, url = '', processes }: ServiceStatus): string {
  if (running) return say({ en: `Yakan is running at ${url}`, ja: `Yakan は動作しています: ${url}` });
  if (processes.length === 0) return say(NOT_RUNNING);
  return say({ en: 'Yakan is only partly running.', ja: 'Yakan は一部だけが動作しています。' });
}

export function printStatusJson({
  running,
  url,
  role,
  processes,
  runningJobs,
  services,
  problems,
}: ServiceStatus): void {
  printJson({
    running,
    url: url ?? null,
    role: role ?? null,
    processes,
    runningJobs: runningJobs ?? null,
    services,
    problems: problems.map(say),
  });
}
