import { YakanError } from '@yakan/core-model';
import { summarizeRun } from '@yakan/scheduler';
import { z } from 'zod';
import { recalling } from '../../ledger/recall.ts';
import { serviceOperation } from '../../operation/operation.ts';
import { autoSelection, generation, unitPath } from '../../operation/request-parts.ts';
import { chooseRun, selectRunTargets } from '../../selection/choose-run.ts';

/**
 * One generation of a unit: the one named, else the running one, else the `latest` or the `next`.
 * `unit` is the full name that was meant, and the run's `units` are that unit and its contents.
 */
export const getRun = serviceOperation(
  { name: 'runs/get', need: 'view' },
  {
    unit: unitPath,
    generation: generation.optional(),
    autoSelect: autoSelection.optional(),
    otherwise: z.enum(['latest', 'next']).default('latest'),
  },
  (call, { generation: named, ...request }) =>
    recalling(call.service, call, named && 'execId' in named ? named.execId : undefined).read((view) => {
      const [target, ...others] = selectRunTargets(view, request.unit, {}, request.autoSelect);
      if (!target || others.length > 0) {
        throw new YakanError('bad-argument', {
          en: `${request.unit} must match exactly one jobnet or job.`,
          ja: `${request.unit} には、ジョブネットまたはジョブがちょうど 1 つ該当する必要があります。`,
        });
      }
      const { ref } = chooseRun(view, target, named, request.otherwise);
      return { unit: ref.path, run: summarizeRun(view, ref.execId, ref.path) };
    }),
);
