import { z } from 'zod';
import { serviceOperation } from '../../operation/operation.ts';
import { runSelection } from '../../operation/request-parts.ts';
import { chooseRun } from '../../selection/choose-run.ts';
import { operateOnRuns } from '../../selection/operate-on-runs.ts';
import { outermost } from '../../selection/outermost.ts';
import { owedNote } from '../../selection/run-notes.ts';

/** Reruns root jobnets, or units within them. */
export const rerunUnits = serviceOperation(
  { name: 'runs/rerun', need: 'operate' },
  {
    ...runSelection,
    /** Absent: `abnormal-job` for a root jobnet, and `from` for a unit within one. */
    mode: z
      .enum(['top', 'abnormal-job', 'abnormal-next', 'abnormal-jobnet', 'warning', 'from', 'next', 'only'])
      .optional(),
    hold: z.boolean().optional(),
    excusePredecessors: z.boolean().optional(),
    retry: z
      .strictObject({
        count: z.int().min(1).max(12).optional(),
        intervalMinutes: z.int().min(1).max(10).optional(),
      })
      .optional(),
  },
  (call, request) =>
    operateOnRuns(call, request, {
      narrow: outermost,
      notesAfter: (view, { execId }) => [owedNote(view, execId)],
      decide(view, target) {
        const { run, ref } = chooseRun(view, target, request.generation, 'latest');
        const { mode = ref.path === run.path ? 'abnormal-job' : 'from', hold, retry } = request;
        return {
          kind: 'rerun',
          unit: ref,
          mode,
          hold,
          retry,
          excusePredecessors: request.excusePredecessors,
          user: call.user,
        };
      },
    }),
);
