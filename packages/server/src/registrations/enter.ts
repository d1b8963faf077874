import { type Message, type UnitPath, YakanError } from '@yakan/core-model';
import { byScheduledStart, type ExecId, type StepResult } from '@yakan/scheduler';
import { z } from 'zod';
import { forEachUnit, serviceOperation } from '../operation/operation.ts';
import { day, monitoringRange, unitSelection } from '../operation/request-parts.ts';
import { notesOf } from '../operation/step-notes.ts';
import { timeZone } from '../operation/time-zone.ts';
import { checkMacros } from './macros.ts';
import { selectRootJobnets } from './root-jobnets.ts';
import { isoInstant, settledOccurrence } from './saved-occurrence.ts';
import { timing, timingFor } from './timing.ts';

export interface Entered {
  readonly path: UnitPath;
  /** The generations that were made, earliest first. */
  readonly execIds: readonly ExecId[];
  /** Why a planned registration has no run to come. */
  readonly noPlan?: Message;
  /** What the caller may not expect, such as a run that is not made because it has been made before. */
  readonly notes?: readonly Message[];
}

/** Registers root jobnets for execution. */
export const enterRegistration = serviceOperation(
  { name: 'registrations/enter', need: 'operate' },
  {
    ...unitSelection,
    timing,
    macros: z.record(z.string(), z.string()).optional(),
    /** Leave out the runs whose time has already passed. */
    skipPast: z.boolean().optional(),
    /** With `skipPast` and planned timing: take up the monitoring of a start condition that would still be going on. */
    resumeMonitoring: z.boolean().optional(),
    /** Do not catch up a run whose time passes while the service is down. */
    skipIfMissed: z.boolean().optional(),
    holdFirst: z.boolean().optional(),
    /** Switches the start condition on for an immediate run. */
    monitoring: monitoringRange.optional(),
    /** The day that fills in what a rule's start date leaves out. Absent: today. */
    registeredOn: day.optional(),
    /** The rules' runs up to this instant were dealt with by an earlier registration, and are not made again. */
    plannedUntil: isoInstant.optional(),
    /** For a saved registration: what had become of its latest runs. Having nothing left to run is then no error. */
    settled: z.array(settledOccurrence).max(10_000).optional(),
    /** The time zone of the rules, dates and times, which the registration keeps. Absent: the service's. */
    zone: timeZone.optional(),
    /** Refuse a jobnet that has a registration of any kind, so that the request can safely be repeated. */
    onlyIfUnregistered: z.boolean().optional(),
  },
  async (call, { unit, select, timing: asked, onlyIfUnregistered, ...options }) => {
    checkMacros(options.macros ?? {});
    const roots = await call.service.read((view) => selectRootJobnets(view, unit, select));
    return forEachUnit(roots, async ({ path }) => {
      const result = await call.change(path, (view) => {
        if (onlyIfUnregistered && view.registrations.get(path)) throw alreadyRegistered(path);
        return {
          kind: 'register',
          path,
          user: call.user,
          isServiceOwner: call.isServiceOwner,
          timing: timingFor(view, path, asked, options.zone),
          ...options,
        };
      });
      return entered(path, result);
    });
  },
);

function entered(path: UnitPath, result: StepResult): Entered {
  const runs = result.effects
    .flatMap((effect) => (effect.kind === 'run-created' && effect.run.path === path ? [effect.run] : []))
    .sort(byScheduledStart);
  const planned = runs.filter(({ root }) => root.status !== 'no plan');
  return {
    path,
    execIds: planned.map(({ execId }) => execId),
    noPlan: planned.length === 0 ? runs[0]?.root.reason : undefined,
    notes: notesOf(result),
  };
}

function alreadyRegistered(path: UnitPath): YakanError {
  return new YakanError('already-registered', {
    en: `${path} is already registered for execution.`,
    ja: `${path} はすでに実行登録されています。`,
  });
}
