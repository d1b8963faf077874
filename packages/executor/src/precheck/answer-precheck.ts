import { errorText, type Logger } from '@yakan/core-model';
import { AGENT_PRECHECK_ROUTE, type PrecheckFault } from '@yakan/protocol/agent/protocol.ts';
import type { LaunchSettings } from '../launch/plan-launch.ts';
import type { ManagerLink } from '../link/manager-link.ts';
import { checkTask } from './check-task.ts';

interface Parts {
  readonly link: ManagerLink;
  readonly settings: LaunchSettings;
  readonly logger: Logger;
}

/** One task at a time, so that jobs are not kept waiting. The answer is not repeated: the manager gives up on it. */
export async function answerPrecheck(
  { id, tasks }: { readonly id: string; readonly tasks: readonly unknown[] },
  { link, settings, logger }: Parts,
  stop: AbortSignal,
): Promise<void> {
  const faults: (PrecheckFault | null)[] = [];
  for (const task of tasks) {
    if (stop.aborted) return;
    faults.push(await checkTask(task, settings));
  }
  await link.post(AGENT_PRECHECK_ROUTE, { id, faults }, stop).catch((error: unknown) => {
    if (!stop.aborted) logger.warn({ cause: errorText(error) }, 'Cannot send the result of a pre-check');
  });
}
