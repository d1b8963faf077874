import { formatInstant, type UnitPath } from '@yakan/core-model';
import { appliedRelease, type ServiceView } from '@yakan/scheduler';
import { serviceOperation } from '../operation.ts';
import { selectRootJobnets } from '../registrations/root-jobnets.ts';
import { unitSelection } from '../request-parts.ts';

export interface ListedRelease {
  readonly path: UnitPath;
  readonly id: string;
  readonly at: string;
  readonly state: 'waiting' | 'in-force' | 'superseded';
  readonly comment: string | null;
  readonly source: UnitPath;
}

/** The releases of each root jobnet, latest first. */
export const listReleases = serviceOperation(unitSelection, ({ service }, { unit, select }) =>
  service.read((view) => ({
    releases: selectRootJobnets(view, unit, select).flatMap(({ path }) => releasesOf(view, path)),
  })),
);

function releasesOf(view: ServiceView, path: UnitPath): ListedRelease[] {
  const releases = view.releases.get(path) ?? [];
  const inForce = appliedRelease(releases);
  return releases.toReversed().map((release) => ({
    path,
    id: release.id,
    at: formatInstant(release.at, view.rules.zone),
    state: release.jobnet ? 'waiting' : release === inForce ? 'in-force' : 'superseded',
    comment: release.comment ?? null,
    source: release.source,
  }));
}
