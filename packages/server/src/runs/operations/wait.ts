import { hasEnded, type Status } from '@yakan/core-model';
import type { Run } from '@yakan/scheduler';
import { z } from 'zod';
import { findLedgerRun, ledgerVisibility } from '../../ledger/recall.ts';
import { shuttingDown } from '../../loop/scheduler-service.ts';
import { nextCommit } from '../../loop/watch.ts';
import { serviceOperation } from '../../operation/operation.ts';

export type WaitResult =
  | { readonly outcome: 'ended'; readonly status: Status }
  | { readonly outcome: 'deleted' | 'service-stopped' };

/** Answers when the generation has ended, or can no longer be waited for. Repeating it is harmless. */
export const waitForRun = serviceOperation(
  { name: 'runs/wait', need: 'view' },
  { execId: z.string() },
  async ({ manager, service, rights, signal }, { execId }): Promise<WaitResult> => {
    const later = nextCommit(service, signal, ({ runs, control }, batch) => {
      // Retention may delete a run in the very commit that ends it.
      const ended = batch?.effects.find(
        (effect) => effect.kind === 'run-ended' && effect.run.execId === execId,
      );
      return resultOf(
        runs.get(execId) ?? (ended?.kind === 'run-ended' ? ended.run : undefined),
        control.running,
      );
    });
    const now = await service.read(({ runs, control }) => resultOf(runs.get(execId), control.running));
    const result = await (now ? Promise.race([later, Promise.resolve(now)]) : later);
    if (!result) throw shuttingDown();
    if (result.outcome !== 'deleted') return result;
    // Retention may have deleted it before this request arrived.
    const run = await findLedgerRun(manager.db, service.name, execId);
    const hasResult =
      run && !run.erased && (await service.read((view) => ledgerVisibility(view, rights)(run)));
    return hasResult ? { outcome: 'ended', status: run.status } : result;
  },
);

function resultOf(run: Run | undefined, serviceRunning: boolean): WaitResult | undefined {
  if (!run) return { outcome: 'deleted' };
  if (hasEnded(run.root.status)) return { outcome: 'ended', status: run.root.status };
  return serviceRunning ? undefined : { outcome: 'service-stopped' };
}
