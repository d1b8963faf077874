import { macroNames } from '@yakan/core-model';
import { serviceOperation } from '../../operation/operation.ts';
import { unitSelection } from '../../operation/request-parts.ts';
import { selectUnits } from '../../selection/select-units.ts';

/** The selected units whose definitions name macro variables. */
export const findMacros = serviceOperation(unitSelection, async ({ service }, { unit: operand, select }) => {
  const selected = await service.read((view) => selectUnits(view, operand, select));
  return {
    units: selected.flatMap(({ path, unit: { type, source } }) => {
      const names = source.parameters
        .filter(({ key }) => key !== 'cm')
        .flatMap(({ value }) => macroNames(value));
      return names.length > 0 ? [{ path, type, macros: [...new Set(names)] }] : [];
    }),
  };
});
