import { requireUnit, ROOT_PATH, walkUnits } from '@yakan/core-model';
import { findUnits } from '@yakan/definition-parser';
import { z } from 'zod';
import { visibilityOf } from '../../access/visibility.ts';
import { serviceOperation } from '../../operation/operation.ts';
import { byPath } from '../../operation/paging.ts';
import { unitPath } from '../../operation/request-parts.ts';

const pattern = z.string().max(1000);

/** The units at or below `unit` that meet every condition, in the order of definition. */
export const searchUnits = serviceOperation(
  { name: 'units/find', need: 'view' },
  {
    unit: unitPath.default(ROOT_PATH),
    name: pattern.optional(),
    types: z.array(z.string()).max(100).optional(),
    keys: z
      .array(z.strictObject({ key: z.string().min(1), value: pattern.optional() }))
      .max(20)
      .optional(),
    text: pattern.optional(),
    literal: z.boolean().optional(),
    ignoreCase: z.boolean().optional(),
  },
  async ({ service }, { unit, ...query }) => {
    const { top, visibility } = await service.read((view) => ({
      top: requireUnit(view.definitions, unit),
      visibility: visibilityOf(view),
    }));
    const seen = [...walkUnits(top, unit)].flatMap((placed) =>
      visibility.sees(placed.path) ? visibility.narrow(placed) : [],
    );
    return { units: [...findUnits(seen, query)] };
  },
).paged({ units: byPath });
