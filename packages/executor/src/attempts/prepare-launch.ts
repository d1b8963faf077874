import type { ProcessTask } from '@yakan/protocol/agent/protocol.ts';
import { failed } from '../failure.ts';
import { type Launch, planLaunch } from '../launch/plan-launch.ts';
import type { AgentParts, Attempt, End } from './attempt.ts';
import { bringFiles, TransferStopped } from './bring-files.ts';
import { KILLED } from './outcomes.ts';

/** Transfer files come first, since the job may be one of them. */
export async function prepareLaunch(parts: AgentParts, attempt: Attempt, task: ProcessTask): Promise<Launch> {
  const { settings, spool } = parts;
  const variables = task.transfers
    ? { ...settings.variables, ...(await bringFiles(parts, attempt, task)) }
    : settings.variables;
  return planLaunch(attempt.id, task, { ...settings, variables }, spool.filesOf(attempt.id).script);
}

/** What an error before the launch makes of the attempt. Nothing if it is left to the next agent. */
export function notLaunched({ leave }: Attempt, error: unknown): End | undefined {
  if (!(error instanceof TransferStopped)) return { outcome: failed(error) };
  return leave.aborted ? undefined : { outcome: KILLED };
}
