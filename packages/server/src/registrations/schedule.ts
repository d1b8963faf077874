import { periodSchedule } from '@yakan/scheduler';
import { serviceOperation } from '../operation/operation.ts';
import { unitPath } from '../operation/request-parts.ts';
import { listedRunJson } from './listed-run.ts';
import { period } from './timing.ts';

/** The runs that a root jobnet's rules give for these execution dates, whether it is registered or not. */
export const listSchedule = serviceOperation(
  { name: 'registrations/schedule', need: 'view' },
  { unit: unitPath, period },
  ({ service }, { unit, period: { from, to } }) =>
    service.read((view) => ({
      runs: periodSchedule(view, unit, { first: from, last: to }).map((run) =>
        listedRunJson(view, unit, run),
      ),
    })),
).paged({ runs: ({ start }) => start });
