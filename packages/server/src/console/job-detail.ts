import type { Launched } from '@yakan/protocol/agent/protocol.ts';
import { type AttemptSummary, type ExecId, summarizeAttempt } from '@yakan/scheduler';
import { z } from 'zod';
import { runOperation } from '../ledger/run-operation.ts';
import { unitPath } from '../operation/request-parts.ts';
import { recentStatistics } from './recent-statistics.ts';
import { type BoardUnit, boardUnit, expectedTimeline } from './run-board.ts';

export interface JobDetail extends BoardUnit {
  readonly execId: ExecId;
  readonly root: string;
  /** Oldest first. */
  readonly launches: readonly (AttemptSummary & { readonly launched: Launched | null })[];
}

/** One unit of a run with all its attempts. */
export const showJob = runOperation(
  { name: 'console/job', need: 'view' },
  { execId: z.string(), unit: unitPath },
  async (call, { execId, unit: path }): Promise<JobDetail> => {
    const statistics = await recentStatistics(
      call,
      await call.service.read((view) => view.run(execId).path),
      execId,
    );
    return call.service.read((view) => {
      const run = view.run(execId);
      const node = view.node({ execId, path });
      const { attempts = [] } = view.unit({ execId, path });
      return {
        ...boardUnit(view, execId, node, statistics, expectedTimeline(view, run, statistics)),
        execId,
        root: run.path,
        launches: attempts.map((attempt, index) => ({
          ...summarizeAttempt(view, attempt, index, attempts),
          launched: attempt.launched ?? null,
        })),
      };
    });
  },
);
