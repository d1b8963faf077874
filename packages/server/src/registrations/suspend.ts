import type { UnitPath } from '@yakan/core-model';
import type { Input } from '@yakan/scheduler';
import { z } from 'zod';
import { forEachUnit, type Outcomes, type ServiceCall, serviceOperation } from '../operation/operation.ts';
import { type Selection, unitSelection } from '../operation/request-parts.ts';
import type { Operated } from '../selection/operate-on-runs.ts';
import { owedNote } from '../selection/run-notes.ts';
import { selectRootJobnets } from './root-jobnets.ts';

/** Suspends root jobnets, so that they can be edited. */
export const suspendJobnets = serviceOperation(
  { name: 'registrations/suspend', need: 'operate' },
  { ...unitSelection, evenIfRunning: z.boolean().default(false) },
  (call, { unit, select, evenIfRunning }) =>
    forEachRoot(call, unit, select, (path) => ({ kind: 'suspend', path, evenIfRunning })),
);

/** Releases the suspension of root jobnets. */
export const resumeJobnets = serviceOperation(
  { name: 'registrations/resume', need: 'operate' },
  {
    ...unitSelection,
    /** What becomes of the units that were added to a running jobnet. */
    added: z.enum(['run', 'hold', 'cancel']).default('run'),
  },
  (call, { unit, select, added }) =>
    forEachRoot(call, unit, select, (path) => ({ kind: 'resume', path, added })),
);

async function forEachRoot(
  call: ServiceCall,
  unit: UnitPath,
  select: Selection | undefined,
  inputFor: (path: UnitPath) => Input,
): Promise<Outcomes<Pick<Operated, 'path' | 'notes'>>> {
  const selection = select?.recursive ? { registered: true, ...select } : select;
  const roots = await call.service.read((view) => selectRootJobnets(view, unit, selection));
  return forEachUnit(roots, async ({ path }) => {
    const { changes } = await call.change(path, () => inputFor(path));
    // A unit that was added to a nested jobnet which had ended is owed. The step is taken, so the notes cannot fail it.
    const notes = await call.service
      .read((view) => [...changes.units.keys()].flatMap((execId) => owedNote(view, execId) ?? []))
      .catch(() => []);
    return notes.length > 0 ? { path, notes } : { path };
  });
}
