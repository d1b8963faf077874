import type { UnitTarget } from '../classic/framework/unit-operand.ts';

/** The operations of the manager that the commands call. */
export interface Api {
  'units/list': { request: UnitTarget; response: { units: { path: string; type: string }[] } };
}
