import { formatInstant } from '@yakan/core-model';
import { hasNeed } from '../access/needs.ts';
import type { WithUsers } from '../access/users.ts';
import { type Call, type Declaration, managerOperation } from '../operation/operation.ts';
import { stateOf } from '../services/status.ts';
import { refuseJob } from '../users/request-parts.ts';
import { issueLink } from './sessions.ts';

interface WithOperations {
  readonly operations: readonly Declaration<string>[];
}

/** Who is signed in, which operations are open to them, and the services to choose from, the default first. */
export const describeSession = managerOperation(
  { name: 'console/session', need: 'signed-in' },
  {},
  async ({ manager, user, rights }: Call<WithOperations>) => {
    const operations = manager.operations.flatMap(({ name, need }) => (hasNeed(rights, need) ? name : []));
    const services = await Promise.all(
      manager.services.map((service) =>
        service.read(({ name, control }) => ({
          name,
          state: stateOf(control),
          suppressed: control.suppressed,
        })),
      ),
    );
    return { user, zone: manager.rules.zone, operations, services };
  },
);

/** `path` follows the manager's URL. It signs one browser in as the caller, once. */
export const createLink = managerOperation(
  { name: 'console/link', need: 'signed-in' },
  {},
  async (call: Call<WithUsers>) => {
    refuseJob(call);
    const { secret, expiresAt } = await issueLink(call.manager, call);
    return { path: `/#link=${secret}`, expiresAt: formatInstant(expiresAt, call.manager.rules.zone) };
  },
);
