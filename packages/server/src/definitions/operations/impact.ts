import { type JobGroup, replaceUnit } from '@yakan/core-model';
import { type ExecId, impactOf, type ReachedUnit, type ServiceView } from '@yakan/scheduler';
import { z } from 'zod';
import { visibilityOf } from '../../access/visibility.ts';
import { serviceOperation } from '../../operation/operation.ts';
import { unitPath } from '../../operation/request-parts.ts';

/** All that is upstream and downstream of a unit. Units that the caller may not view are only counted. */
export const traceImpact = serviceOperation(
  { name: 'units/impact', need: 'view' },
  {
    unit: unitPath,
    execId: z.string().optional().describe("Go by the definition that this run's root jobnet has in it."),
  },
  ({ service }, { unit, execId }) =>
    service.read((view) => {
      const visibility = visibilityOf(view);
      const all = impactOf(execId === undefined ? view.definitions : definitionsOfRun(view, execId), unit);
      const visible = (units: readonly ReachedUnit[]): ReachedUnit[] =>
        units
          .filter(({ path }) => visibility.sees(path))
          .map((each) => (visibility.sees(each.through) ? each : { ...each, through: '' }));
      const [upstream, downstream] = [visible(all.upstream), visible(all.downstream)];
      return {
        path: unit,
        upstream,
        downstream,
        outside: all.outside.filter(({ path }) => visibility.sees(path)),
        hidden: all.upstream.length + all.downstream.length - upstream.length - downstream.length,
      };
    }),
);

function definitionsOfRun(view: ServiceView, execId: ExecId): JobGroup {
  const [{ path }, jobnet] = [view.run(execId), view.jobnetOf(execId)];
  return jobnet === view.jobnet(path) ? view.definitions : replaceUnit(view.definitions, path, jobnet);
}
