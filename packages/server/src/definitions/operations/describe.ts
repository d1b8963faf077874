import { formatInstant, isJobnet, rootJobnetPath } from '@yakan/core-model';
import { byEnds, plainValues } from '@yakan/definition-parser';
import { unitUpdates } from '@yakan/store';
import { z } from 'zod';
import { visibilityOf } from '../../access/visibility.ts';
import { serviceOperation } from '../../operation/operation.ts';
import { byPath } from '../../operation/paging.ts';
import { unitSelection } from '../../operation/request-parts.ts';
import { selectUnits } from '../../selection/select-units.ts';

/** The definition of each selected unit by itself, with its values as `units/edit` takes them. */
export const describeUnits = serviceOperation(
  { name: 'units/describe', need: 'view' },
  {
    ...unitSelection,
    /** Only these, each with its default where it is not written. Otherwise: those that are written. */
    keys: z.array(z.string()).max(1000).optional(),
    sortRelations: z.boolean().optional(),
  },
  async ({ service, manager }, { unit: operand, select, keys, sortRelations }) => {
    const selected = await service.read((view) =>
      selectUnits(view, operand, select).map((placed) => ({
        ...visibilityOf(view).narrow(placed),
        storedWith: rootJobnetPath(view.definitions, placed.path) ?? placed.path,
      })),
    );
    const updates = await unitUpdates(manager.db, service.name, [
      ...new Set(selected.map((each) => each.storedWith)),
    ]);
    const updatedAt = new Map(
      [...updates].map(([path, at]) => [path, formatInstant(at, manager.rules.zone)]),
    );
    return {
      units: selected.map(({ path, unit, storedWith }) => ({
        path,
        type: unit.type,
        mode: unit.source.mode,
        owner: unit.source.owner,
        resourceGroup: unit.source.resourceGroup,
        /** Within a root jobnet, when anything in that jobnet last changed. */
        updatedAt: updatedAt.get(storedWith) ?? null,
        values: plainValues(unit, keys),
        relations: isJobnet(unit)
          ? (sortRelations ? unit.relations.toSorted(byEnds) : unit.relations).map(({ from, to, kind }) => ({
              from,
              to,
              kind,
            }))
          : [],
      })),
    };
  },
).paged({ units: byPath });
