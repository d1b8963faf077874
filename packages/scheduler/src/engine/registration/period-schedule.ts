import type { Period, UnitPath } from '@yakan/core-model';
import { Draft } from '../../state/draft.ts';
import { createState } from '../../state/loading.ts';
import type { ServiceView } from '../../state/service-view.ts';
import { periodRuns } from './fixed-runs.ts';
import { createRun } from './generations.ts';
import { type ListedRun, listingOf } from './listed-runs.ts';
import { checkGenerationCount, requireRootJobnet } from './registrable.ts';
import { businessDayAt, zoneOf } from './timetable.ts';

/** The runs that the rules give for a period. Each is made on a scratch state, as a registration would make it. */
export function periodSchedule(view: ServiceView, path: UnitPath, { first, last }: Period): ListedRun[] {
  requireRootJobnet(view, path);
  const { name, rules, definitions, now } = view;
  const day = view.registrations.get(path)?.plan?.entry.day ?? businessDayAt(view, path, now);
  const entry = { user: '', at: now, day, macros: {}, skipIfMissed: false };
  const starts = periodRuns(view, path, day, { from: first, to: last });
  checkGenerationCount(path, starts.length);

  const scratch = createState(name, { ...rules, zone: zoneOf(view, path) }, { definitions });
  return starts.map((start) => {
    const draft = new Draft(scratch, now);
    const run = createRun(draft, { path, method: 'fixed', entry, ...start });
    for (const { path: unitPath, unit } of draft.graph(run.execId).values()) {
      if ('hold' in unit && unit.hold === 'always')
        draft.updateUnit({ execId: run.execId, path: unitPath }, { change: { hold: true } });
    }
    return listingOf(draft, draft.run(run.execId));
  });
}
