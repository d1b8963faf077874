import { macroNames } from '@yakan/core-model';
import { serviceOperation } from '../../operation/operation.ts';
import { byPath } from '../../operation/paging.ts';
import { unitSelection } from '../../operation/request-parts.ts';
import { selectUnits } from '../../selection/select-units.ts';

/** The selected units whose definitions name macro variables. */
export const findMacros = serviceOperation(
  { name: 'units/macros', need: 'view' },
  unitSelection,
  async ({ service }, { unit: operand, select }) => {
    const selected = await service.read((view) => selectUnits(view, operand, select));
    return {
      units: selected.flatMap(({ path, unit: { type, source } }) => {
        const names = source.parameters
          .filter(({ key }) => key !== 'cm')
          .flatMap(({ value }) => macroNames(value));
        return names.length > 0 ? [{ path, type, macros: [...new Set(names)] }] : [];
      }),
    };
  },
).paged({ units: byPath });
