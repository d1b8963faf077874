import { EVERY_GROUP } from '@yakan/core-model';
import { NO_GROUP, type Right, type Rights } from './rights.ts';

/**
 * What a caller must have before the operation is called. `view`, `edit` and `operate` are asked of some
 * resource group here, and then of the very units: see `visibility.ts` for reading and `check-input.ts` for changes.
 */
export type Need = 'public' | 'signed-in' | 'view-all' | Right;

export function requireNeed(rights: Rights, need: Need, operation: string): void {
  const right = rightFor(need);
  if (right) rights.require(...right, operation);
}

export function hasNeed(rights: Rights, need: Need): boolean {
  const right = rightFor(need);
  return !right || rights.holds(...right);
}

function rightFor(need: Need): [right: Right, on: string] | undefined {
  if (need === 'public' || need === 'signed-in') return undefined;
  if (need === 'view-all') return ['view', EVERY_GROUP];
  return [need, need === 'administer' ? EVERY_GROUP : NO_GROUP];
}
