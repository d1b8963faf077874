import { createHash } from 'node:crypto';
import { type PlacedUnit, rootJobnetPath } from '@yakan/core-model';
import { appliedRelease, type Run, type ServiceView } from '@yakan/scheduler';
import { releaseOf } from '../runs/listing/list-runs.ts';
import { unitTypeOf, yesOrNo } from './constants.ts';
import { type Generation, unitStatusObject, webTime } from './unit-status.ts';

/** JP1's status monitoring resource: a unit as it is defined now, and how it stands in one generation. */
export function statusResource(
  view: ServiceView,
  placed: PlacedUnit,
  generation: Generation | undefined,
): object {
  const root = rootJobnetPath(view.definitions, placed.path);
  const release = root === undefined ? null : releaseObject(view, root, generation?.run);
  return {
    definition: definitionObject(view, placed, root, release !== null),
    unitStatus: generation ? unitStatusObject(view, generation) : null,
    release,
  };
}

function definitionObject(
  view: ServiceView,
  { path, unit }: PlacedUnit,
  root: string | undefined,
  isReleased: boolean,
): object {
  const command = 'command' in unit ? unit.command : undefined;
  return {
    unitName: path,
    simpleUnitName: unit.name,
    rootJobnetName: root ?? '',
    unitType: unitTypeOf(unit, root === path),
    unitComment: unit.comment ?? '',
    owner: unit.source.owner,
    jp1ResourceGroup: unit.source.resourceGroup,
    execAgent: ('hold' in unit ? unit.agent : undefined) ?? '',
    execFileName: command?.script ?? '',
    parameters: command?.parameters ?? '',
    customJobType: ('customClass' in unit ? unit.customClass : undefined) ?? '',
    registerStatus: yesOrNo(root !== undefined && view.registrations.get(root) !== undefined),
    recoveryUnit: unit.recovery,
    wait: 'hold' in unit && unit.wait !== undefined,
    jobnetReleaseUnit: isReleased,
    // Yakan knows units by name alone. This is a positive 32-bit number that stays the same for a name.
    unitID: createHash('sha256').update(path).digest().readUInt32BE() >>> 1,
  };
}

/** That of the generation, or else the one in force. */
function releaseObject(view: ServiceView, root: string, run: Run | undefined): object | null {
  const releases = view.releases.get(root) ?? [];
  const inForce = appliedRelease(releases);
  const id = run ? releaseOf(view, run) : inForce?.id;
  const release = releases.find((each) => each.id === id) ?? inForce;
  if (!release) return null;
  return {
    releaseID: release.id,
    releaseStatus: release.jobnet ? 'RELEASE_WAIT' : release === inForce ? 'BEING_APPLIED' : 'APPLIED',
    releaseTime: webTime(view, release.at),
    releaseComment: release.comment ?? '',
  };
}
