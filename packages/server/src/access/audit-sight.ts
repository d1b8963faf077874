import { EVERY_GROUP } from '@yakan/core-model';
import type { AuditRecord } from '@yakan/store';
import type { Manager } from '../manager.ts';
import { servicesFor } from './guarded-service.ts';
import type { Rights } from './rights.ts';
import { sightOf } from './sight.ts';

/**
 * Which audit records a caller is shown: their own, and those of units that they view with all inside, since
 * the details may name any of it. What concerns no unit, such as users and agents, is for administrators.
 */
export async function auditSight(call: {
  readonly manager: Manager;
  readonly rights: Rights;
}): Promise<(record: AuditRecord & { readonly service: string }) => boolean> {
  const { rights } = call;
  if (rights.holds('administer', EVERY_GROUP)) return () => true;
  const sights = new Map(
    await Promise.all(servicesFor(call).map(async ({ name, read }) => [name, await read(sightOf)] as const)),
  );
  return ({ service, user, target }) => {
    if (user === rights.user) return true;
    if (target === undefined) return false;
    return sights.get(service)?.seesWhole(target) ?? rights.holds('view', EVERY_GROUP);
  };
}
