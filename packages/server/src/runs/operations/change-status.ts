import { findUnit, isJobnet, isStatus, type Status } from '@yakan/core-model';
import type { ServiceView } from '@yakan/scheduler';
import { z } from 'zod';
import { fault, parseRequest } from '../../operation/errors.ts';
import { serviceOperation } from '../../operation/operation.ts';
import { type Generation, plainText, runSelection } from '../../operation/request-parts.ts';
import { chooseRun, findGeneration, generationsOf, type RunTarget } from '../../selection/choose-run.ts';
import { operateOnRuns } from '../../selection/operate-on-runs.ts';
import { owedNote } from '../../selection/run-notes.ts';

const statusChange = {
  to: z.enum(['normal', 'warning', 'abnormal', 'fail', 'bypass', 'exit']).optional(),
  code: z.int32().optional(),
  agent: plainText(255).optional(),
};

const someChange = z
  .looseObject(statusChange)
  .refine(
    ({ to, code, agent }) => (to ?? code ?? agent) !== undefined,
    fault('expected to, code or agent', 'to、code、agent のどれかを指定してください'),
  );

/** Changes the status or the return code of jobs. */
export const changeStatus = serviceOperation(
  { name: 'runs/change-status', need: 'operate' },
  {
    ...runSelection,
    ...statusChange,
    /** A unit with another status is refused, or passed over when the selection is recursive. */
    onlyFrom: z
      .array(z.custom<Status>(isStatus, fault('expected a status word', '状態を表す語を指定してください')))
      .min(1)
      .optional(),
    /** Then run what the generation owes, in the same step. Other failed jobs stay as they are. */
    goOn: z.boolean().optional(),
  },
  (call, request) => {
    const { to, code, agent } = parseRequest(someChange, request);
    const { generation, onlyFrom, goOn } = request;
    return operateOnRuns(call, request, {
      narrow: (targets, view) =>
        targets.filter((target) => {
          const unit = findUnit(view.definitions, target.path);
          // The jobnets follow their jobs.
          if (unit && isJobnet(unit)) return false;
          return !onlyFrom || onlyFrom.some((status) => status === statusOf(view, target, generation));
        }),
      notesAfter: (view, { execId }) => [owedNote(view, execId)],
      decide(view, target) {
        const { ref } = chooseRun(view, target, generation, 'latest');
        return { kind: 'change-status', unit: ref, to, code, agent, onlyFrom, goOn, user: call.user };
      },
    });
  },
);

function statusOf(view: ServiceView, target: RunTarget, generation?: Generation): Status | undefined {
  const { past } = generationsOf(view, target);
  const named = generation && findGeneration(view, target, generation);
  if (!past.some(({ run }) => !generation || run === named?.run)) return undefined;
  return view.unit(chooseRun(view, target, generation, 'latest').ref).status;
}
