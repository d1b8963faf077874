import { addDays, calendarDayOf, findUnit, formatDay, ROOT_PATH, unitNotFound } from '@yakan/core-model';
import { type LedgerRun, readLedgerChanges, readLedgerRuns, readLedgerUnits } from '@yakan/store';
import { z } from 'zod';
import { visibilityOf } from '../../access/visibility.ts';
import { listedRuns } from '../../ledger/listed-runs.ts';
import { ledgerVisibility } from '../../ledger/recall.ts';
import { serviceOperation } from '../../operation/operation.ts';
import { day, unitPath } from '../../operation/request-parts.ts';

/** A page with jobs ends before the run that would pass this many units, unless that is its first. */
const UNITS_A_PAGE = 10_000;

/**
 * The runs in the ledger, by execution date. Oldest first. `later` is the `after` of the next page. A page is shorter
 * by what the caller may not view.
 */
export const listLedgerRuns = serviceOperation(
  { name: 'history/runs', need: 'view' },
  {
    unit: unitPath.default(ROOT_PATH).describe('A job group, a jobnet or a job. It need not exist any more.'),
    from: day.optional(),
    to: day.optional(),
    jobs: z.boolean().optional().describe('Adds the jobs at or below `unit`, with their attempts.'),
    after: z.int().min(0).max(1e15).optional(),
    limit: z.int().min(1).max(10_000).default(1000),
  },
  async ({ manager: { db, rules, clock, historyDays }, service, rights }, asked) => {
    const { unit, to, after, limit } = asked;
    const keptFrom = addDays(calendarDayOf(clock.now(), rules.zone), -historyDays);
    const from = asked.from !== undefined && asked.from > keptFrom ? asked.from : keptFrom;
    const { isShown, isDefined } = await service.read((view) => {
      visibilityOf(view).requireUnlessGroup(unit);
      return {
        isShown: ledgerVisibility(view, rights),
        isDefined: findUnit(view.definitions, unit) !== undefined,
      };
    });
    const found = await readLedgerRuns(db, service.name, { unit, from, to, after }, limit + 1);
    if (!isDefined && after === undefined && !found.some(isShown)) {
      // A mistyped name must not read as a period in which nothing ran.
      const ever = await readLedgerRuns(db, service.name, { unit }, limit);
      if (!ever.some(isShown)) throw unitNotFound(unit);
    }

    const page = found.slice(0, asked.jobs ? Math.min(limit, runsThatFit(found)) : limit);
    const runs = page.filter(isShown);
    const changes = await readLedgerChanges(db, service.name, runs);
    const contents = asked.jobs ? await readLedgerUnits(db, service.name, runs, unit) : undefined;
    return {
      runs: listedRuns(runs, changes, contents, rules.zone),
      keptFrom: formatDay(keptFrom),
      later: found.length > page.length ? (page.at(-1)?.position ?? null) : null,
    };
  },
).pagedBy('after', ({ later }) => later);

function runsThatFit(runs: readonly LedgerRun[]): number {
  let units = 0;
  const overflowing = runs.findIndex(({ unitCount }) => (units += unitCount) > UNITS_A_PAGE);
  return overflowing < 0 ? runs.length : Math.max(1, overflowing);
}
