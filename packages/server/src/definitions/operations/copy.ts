import { YakanError } from '@yakan/core-model';
import { z } from 'zod';
import { serviceOperation } from '../../operation/operation.ts';
import { unitPath, unitSelection } from '../../operation/request-parts.ts';
import { commitEdits } from '../edit-definitions.ts';
import { planCopy } from '../plan-copy.ts';

/** Copies, moves or renames the selected units: all of them, or none. */
export const copyUnits = serviceOperation(
  { name: 'units/copy', need: 'edit' },
  {
    ...unitSelection,
    /** The new parent if it exists, and else the new full name. */
    to: unitPath,
    /** The service that the caller means `to` to be in. Any other than that of the units is refused. */
    toService: z.string().optional(),
    /** `to` must exist. */
    into: z.boolean().optional(),
    move: z.boolean().optional(),
    /** For every unit that arrives. */
    mode: z.string().optional(),
    suspended: z.boolean().optional(),
  },
  async (call, request) => {
    const { unit, suspended, toService = call.service.name } = request;
    if (toService !== call.service.name) {
      throw new YakanError(
        'bad-argument',
        {
          en: `${unit} is in ${call.service.name}, and cannot be copied or moved to ${toService}.`,
          ja: `${call.service.name} の ${unit} は ${toService} へコピー・移動できません。`,
        },
        {
          en: 'Between services, pipe ajsprint -a into ajsdefine -F.',
          ja: 'サービス間では、ajsprint -a の出力を ajsdefine -F に渡してください。',
        },
      );
    }
    const { units, warnings } = await commitEdits(call, unit, (view) => planCopy(view, request), {
      suspended,
    });
    return { units, warnings };
  },
);
