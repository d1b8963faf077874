import { serviceOperation } from '../../operation/operation.ts';
import { unitPath } from '../../operation/request-parts.ts';

/** Cancels the release that is waiting. */
export const cancelRelease = serviceOperation(
  { name: 'releases/cancel', need: 'edit' },
  { unit: unitPath },
  async (call, { unit: path }) => {
    await call.change(path, () => ({ kind: 'cancel-release', path }));
    return { path };
  },
);
