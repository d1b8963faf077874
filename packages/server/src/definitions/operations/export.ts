import { ROOT_PATH, YakanError } from '@yakan/core-model';
import { printUnit } from '@yakan/definition-parser';
import { z } from 'zod';
import { visibilityOf } from '../../access/visibility.ts';
import { serviceOperation } from '../../operation/operation.ts';
import { byPath } from '../../operation/paging.ts';
import { unitSelection } from '../../operation/request-parts.ts';
import { outermost } from '../../selection/outermost.ts';
import { selectUnits } from '../../selection/select-units.ts';

/** Each selected unit with all below it, as `units/define` reads it. No unit is in two of the texts. */
export const exportUnits = serviceOperation(
  { name: 'units/export', need: 'view' },
  { ...unitSelection, sortRelations: z.boolean().optional() },
  async ({ service }, { unit: operand, select, sortRelations }) => {
    const selected = await service.read((view) => {
      const visibility = visibilityOf(view);
      const units = selectUnits(view, operand, select);
      // A text with holes in it would pass for a backup.
      if (select?.recursive) visibility.requireWhole(operand);
      for (const { path } of units) visibility.requireWhole(path);
      return units;
    });
    if (selected[0]?.path === ROOT_PATH) {
      throw new YakanError(
        'bad-argument',
        {
          en: 'The job group / has no definition to print.',
          ja: 'ジョブグループ / の定義は出力できません。',
        },
        {
          en: 'Name "/*" for all that it holds. `ajsprint -d /` prints its calendar.',
          ja: '配下のすべては "/*" で指定します。カレンダーは `ajsprint -d /` で出力できます。',
        },
      );
    }
    return {
      units: outermost(selected).map(({ path, unit }) => ({
        path,
        type: unit.type,
        text: printUnit(unit, { sortRelations }),
      })),
    };
  },
).paged({ units: byPath });
