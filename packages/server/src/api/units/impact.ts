import { impactOf, type ReachedUnit } from '@yakan/scheduler';
import { sightOf } from '../../access/sight.ts';
import { serviceOperation } from '../operation.ts';
import { unitPath } from '../request-parts.ts';

/** All that is upstream and downstream of a unit. Units that the caller may not view are only counted. */
export const traceImpact = serviceOperation({ unit: unitPath }, ({ service }, { unit }) =>
  service.read((view) => {
    const sight = sightOf(view);
    const all = impactOf(view.definitions, unit);
    const visible = (units: readonly ReachedUnit[]): ReachedUnit[] =>
      units
        .filter(({ path }) => sight.sees(path))
        .map((each) => (sight.sees(each.through) ? each : { ...each, through: '' }));
    const [upstream, downstream] = [visible(all.upstream), visible(all.downstream)];
    return {
      path: unit,
      upstream,
      downstream,
      outside: all.outside.filter(({ path }) => sight.sees(path)),
      hidden: all.upstream.length + all.downstream.length - upstream.length - downstream.length,
    };
  }),
);
