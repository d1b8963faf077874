import { insertAudit } from '@yakan/store';
import { z } from 'zod';
import { findService } from '../../manager.ts';
import { type Call, managerOperation } from '../../operation/operation.ts';
import type { WithTraps } from './trap-gateway.ts';

/** Reads the SNMP trap conversion files again. */
export const reloadSnmp = managerOperation(
  { name: 'snmp/reload', need: 'administer' },
  { checkOnly: z.boolean().default(false) },
  async ({ manager, user, operation }: Call<WithTraps>, { checkOnly }) => {
    const { traps, db, clock } = manager;
    const warnings = await (checkOnly ? traps.check() : traps.reload());
    const service = findService(manager, undefined).name;
    if (!checkOnly) await insertAudit(db, { user, operation, details: {}, service, at: clock.now() });
    return { port: traps.port ?? null, warnings };
  },
);
