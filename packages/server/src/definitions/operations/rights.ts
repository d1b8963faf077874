import { requireUnit } from '@yakan/core-model';
import { touchedGroups } from '../../access/check-input.ts';
import type { UnitRight } from '../../access/rights.ts';
import { serviceOperation } from '../../operation/operation.ts';
import { unitPath } from '../../operation/request-parts.ts';

/** What the caller may do to a unit together with all that is in it. */
export const unitRights = serviceOperation(
  { name: 'units/rights', need: 'view' },
  { unit: unitPath },
  ({ service, rights }, { unit }) =>
    service.read((view) => {
      requireUnit(view.definitions, unit);
      const groups = touchedGroups(view, unit, undefined);
      const holds = (right: UnitRight): boolean => groups.every((group) => rights.holds(right, group));
      return { view: holds('view'), edit: holds('edit'), operate: holds('operate') };
    }),
);
