import { formatDay, type UnitPath, YakanError } from '@yakan/core-model';
import {
  businessDayAt,
  type LeaveScope,
  requireRegistration,
  type Run,
  type ServiceView,
} from '@yakan/scheduler';
import { z } from 'zod';
import { forEachUnit, serviceOperation } from '../operation/operation.ts';
import { day, type Generation, generation, unitSelection } from '../operation/request-parts.ts';
import { notesOf } from '../operation/step-notes.ts';
import { chooseRun } from '../selection/choose-run.ts';
import { selectRootJobnets } from './root-jobnets.ts';

const scope = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.enum(['all', 'schedule', 'result']) }),
  z.strictObject({ kind: z.literal('generation'), generation }),
  z
    .strictObject({
      kind: z.literal('period'),
      /** A run at 25:00 on the 1st has the calendar date of the 2nd, and the execution date of the 1st. */
      by: z.enum(['calendar-date', 'execution-date']),
      from: day,
      to: day,
    })
    .refine(({ from, to }) => from <= to, 'the period ends before it begins'),
]);
type Scope = z.output<typeof scope>;

/** Cancels the registration of root jobnets, or some of their generations. */
export const leaveRegistration = serviceOperation(
  { name: 'registrations/leave', need: 'operate' },
  {
    ...unitSelection,
    scope: scope.default({ kind: 'all' }),
    /** Also interrupts the generations that monitor a start condition. The runs that they have triggered go on. */
    endMonitoring: z.boolean().default(false),
  },
  async (call, { unit, select, scope: asked, endMonitoring }) => {
    const roots = await call.service.read((view) => selectRootJobnets(view, unit, select));
    return forEachUnit(roots, async ({ path }) => {
      const result = await call.change(path, (view) => ({
        kind: 'leave',
        path,
        scope: scopeFor(view, path, asked),
      }));
      // In this order, since the end of one monitoring may start the next.
      const runs = endMonitoring ? await call.service.read((view) => view.runsOf(path)) : [];
      for (const { execId } of runs.filter(({ root }) => root.status === 'monitoring'))
        await call.change(path, () => ({ kind: 'interrupt', unit: { execId, path } }));
      return { path, notes: notesOf(result) };
    });
  },
);

function scopeFor(view: ServiceView, path: UnitPath, asked: Scope): LeaveScope {
  requireRegistration(view, path);
  if (asked.kind === 'generation') return [namedRun(view, path, asked.generation).execId];
  if (asked.kind !== 'period') return asked.kind;

  const { by, from, to } = asked;
  const runs = view.runsOf(path).filter(({ executionDay, root: { scheduledAt } }) => {
    if (scheduledAt === undefined) return false;
    const date = by === 'execution-date' ? executionDay : businessDayAt(view, path, scheduledAt);
    return date >= from && date <= to;
  });
  if (runs.length > 0) return { execIds: runs.map(({ execId }) => execId), from, to };
  const dates = from === to ? formatDay(from) : `${formatDay(from)} - ${formatDay(to)}`;
  throw new YakanError(
    'run-not-found',
    { en: `${path} has no generation in ${dates}.`, ja: `${path} には ${dates} の世代がありません。` },
    {
      en: 'Of a planned registration only the next run is a generation. Close a later day with ajscalendar.',
      ja: '計画実行登録では、次回の予定だけが世代になります。それより先の日は ajscalendar で休業日にしてください。',
    },
  );
}

function namedRun(view: ServiceView, path: UnitPath, named: Generation): Run {
  return chooseRun(view, { path, candidates: [{ root: path, path }] }, named, 'next').run;
}
