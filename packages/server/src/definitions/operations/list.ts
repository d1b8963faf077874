import { serviceOperation } from '../../operation/operation.ts';
import { unitSelection } from '../../operation/request-parts.ts';
import { selectUnits } from '../../selection/select-units.ts';

/** The names and types of the selected units. */
export const listUnits = serviceOperation(unitSelection, ({ service }, { unit, select }) =>
  service.read((view) => ({
    units: selectUnits(view, unit, select).map(({ path, unit: { type } }) => ({ path, type })),
  })),
);
