import { createHash } from 'node:crypto';
import type { Unit } from '@yakan/core-model';
import { definitionId } from '../loop/stored-definitions.ts';

const versions = new WeakMap<Unit, string>();

/** A name for all that is defined at and below a unit. Any edit changes it, and a restart does not. */
export function treeVersion(unit: Unit): string {
  if (unit.kind !== 'job-group') return definitionId(unit);
  let version = versions.get(unit);
  if (version === undefined) {
    const parts = [definitionId(unit), ...unit.children.map(treeVersion)];
    version = createHash('sha256').update(parts.join()).digest('hex');
    versions.set(unit, version);
  }
  return version;
}
