import { addDays, type Instant } from '@yakan/core-model';
import {
  explainUnitInSlices,
  type LogEntry,
  type LogExcerpt,
  type Occasion,
  type Question,
  questionAbout,
  startOfBusinessDay,
} from '@yakan/scheduler';
import { listSchedulerLog, type SchedulerLogFilter } from '@yakan/store';
import { visibilityOf } from '../../access/visibility.ts';
import { type ServiceCall, serviceOperation } from '../../operation/operation.ts';
import { day, unitPath } from '../../operation/request-parts.ts';
import { whileWanted } from '../../operation/while-wanted.ts';

const FAILED_JOBS_READ = 200;
const TURNS_OF_A_PLAN: readonly Occasion[] = [
  'jobnet-started',
  'jobnet-skipped',
  'jobnet-cancelled',
  'jobnet-unplanned',
];

/** Why a unit did or did not run on an execution date (by default today's), or what it is waiting for. */
export const explain = serviceOperation(
  { name: 'units/explain', need: 'view' },
  { unit: unitPath, date: day.optional() },
  async (call, { unit, date }) => {
    const { question, dayEnds } = await call.service.read((view) => {
      const asked = questionAbout(view, unit, date);
      for (const { root } of asked.candidates) visibilityOf(view).require(root);
      const root = asked.candidates[0]?.root ?? unit;
      return { question: asked, dayEnds: startOfBusinessDay(view, root, addDays(asked.day, 1)) };
    });
    const log = await readLog(call, question, dayEnds);
    const { slices, visibility } = await call.service.read((view) => ({
      slices: explainUnitInSlices(view, question, log),
      visibility: visibilityOf(view),
    }));
    const explanation = await whileWanted(slices, call.signal);
    // The answer tells of the last cause, which may lie in another jobnet.
    for (const { path } of explanation.findings.flatMap(({ causes }) => causes)) visibility.require(path);
    return explanation;
  },
);

async function readLog(
  { manager, service }: ServiceCall,
  { candidates, day: executionDay }: Question,
  dayEnds: Instant,
): Promise<LogExcerpt> {
  const read = async (filter: Omit<SchedulerLogFilter, 'service'>): Promise<LogEntry[]> => {
    const rows = await listSchedulerLog(manager.db, { service: service.name, ...filter });
    return rows.map(({ body }) => body as LogEntry);
  };
  const ofDay: LogEntry[] = [];
  const lastEvents: LogEntry[] = [];
  for (const { root, path } of candidates) {
    const failed = await read({
      within: root,
      executionDay,
      occasions: ['job-abnormal'],
      limit: FAILED_JOBS_READ,
    });
    ofDay.push(
      ...(await read({ paths: [root, path], executionDay })),
      ...failed.filter((entry) => entry.path !== path),
    );
    lastEvents.push(
      ...(await read({
        paths: [root],
        occasions: TURNS_OF_A_PLAN,
        until: dayEnds,
        newestFirst: true,
        limit: 1,
      })),
    );
  }
  return { ofDay, lastEvents };
}
