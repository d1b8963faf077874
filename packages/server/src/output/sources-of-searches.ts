import { join } from 'node:path';
import { LOCAL_AGENT } from '@yakan/core-model';
import { type Assignment, outputFileName } from '@yakan/protocol/agent/protocol.ts';
import type { WithAgents } from '../agents/agents.ts';
import type { WithHomes } from '../homes/homes.ts';
import type { Manager } from '../manager.ts';
import { bringOutputHere } from './kept-output.ts';

/**
 * A passing-information job reads a file of this home. It fails here if that cannot be had: "no match" would
 * pass empty values on to its successors. Gives the assignments that may go out.
 */
export async function withTheirSources(
  manager: Manager & WithAgents & WithHomes,
  host: string,
  assignments: readonly Assignment[],
): Promise<readonly Assignment[]> {
  const sources = assignments.flatMap(({ task }) => (task.kind === 'extraction' ? task.source : []));
  if (host !== LOCAL_AGENT || sources.length === 0) return assignments;
  const failures = await bringOutputHere(manager, sources);
  const failed = assignments.flatMap(({ attemptId, task }) => {
    const error =
      task.kind === 'extraction' &&
      failures.get(join(manager.outputDir, outputFileName(task.source, 'stdout')));
    return error ? [{ attemptId, outcome: { kind: 'failed', reason: error.text } } as const] : [];
  });
  const endedAt = manager.clock.now();
  await manager.agents.connections.report(
    host,
    failed.map((end) => ({ kind: 'ended', endedAt, ...end })),
  );
  return assignments.filter(({ attemptId }) => !failed.some((end) => end.attemptId === attemptId));
}
