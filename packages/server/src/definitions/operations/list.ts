import { serviceOperation } from '../../operation/operation.ts';
import { byPath } from '../../operation/paging.ts';
import { unitSelection } from '../../operation/request-parts.ts';
import { selectUnits } from '../../selection/select-units.ts';

/** The names and types of the selected units. */
export const listUnits = serviceOperation(
  { name: 'units/list', need: 'view' },
  unitSelection,
  ({ service }, { unit, select }) =>
    service.read((view) => ({
      units: selectUnits(view, unit, select).map(({ path, unit: { type } }) => ({ path, type })),
    })),
).paged({ units: byPath });
