import { ACTION_DEPTH, type EventSender, EVERY_GROUP, isUserEventId, type Jp1Event } from '@yakan/core-model';
import { listUsers } from '@yakan/store';
import type { Manager } from '../manager.ts';
import { visibilityByService } from './guarded-service.ts';
import { Rights } from './rights.ts';

/** As for a job's token: a name that is no user's has all rights in a run of the service owner, and else none. */
export function senderRights(
  { name, isServiceOwner, hasAllRights }: EventSender,
  users: Awaited<ReturnType<typeof listUsers>>,
): Rights {
  const grants = users.find((user) => user.name === name)?.grants ?? (isServiceOwner ? undefined : []);
  return new Rights(name, hasAllRights ? undefined : grants);
}

/** Which events a caller is shown. Those of no group, such as a log trap's or the service owner's, are for everybody. */
export async function eventVisibility(call: {
  readonly manager: Manager;
  readonly rights: Rights;
}): Promise<(event: Jp1Event) => boolean> {
  const { manager, rights } = call;
  if (rights.holds('view', EVERY_GROUP)) return () => true;
  const [visibilities, users] = await Promise.all([visibilityByService(call), listUsers(manager.db)]);
  const sees = ({ service, path }: NonNullable<Jp1Event['unit']>): boolean =>
    visibilities.get(service)?.sees(path) ?? false;
  const sharesGroup = (sender: EventSender): boolean => {
    const theirs = senderRights(sender, users);
    return (rights.grants ?? []).some(
      ({ group }) => rights.holds('view', group) && theirs.holds('operate', group),
    );
  };
  return ({ id, unit, affects, sender, origin, attributes }) => {
    if (unit) return sees(unit);
    if (affects) return affects.some(sees);
    // An action passes on the events of every group. Yakan 0.1 did not record which job sent an event.
    if (ACTION_DEPTH in attributes || (origin && isUserEventId(id))) return false;
    return !sender || sender.name === rights.user || sharesGroup(sender);
  };
}
