import { formatInstant, type UnitPath } from '@yakan/core-model';
import { appliedRelease, type ServiceView, zoneOf } from '@yakan/scheduler';
import { serviceOperation } from '../../operation/operation.ts';
import { unitSelection } from '../../operation/request-parts.ts';
import { timeZone } from '../../operation/time-zone.ts';
import { selectRootJobnets } from '../root-jobnets.ts';

export interface ListedRelease {
  readonly path: UnitPath;
  readonly id: string;
  readonly at: string;
  readonly state: 'waiting' | 'in-force' | 'superseded';
  readonly comment: string | null;
  readonly source: UnitPath;
}

/** The releases of each root jobnet, latest first. */
export const listReleases = serviceOperation(
  { name: 'releases/list', need: 'view' },
  {
    ...unitSelection,
    /** The time zone that times are written in. Absent: the registration's. */ zone: timeZone.optional(),
  },
  ({ service }, { unit, select, zone }) =>
    service.read((view) => ({
      releases: selectRootJobnets(view, unit, select).flatMap(({ path }) => releasesOf(view, path, zone)),
    })),
).paged({ releases: ({ path, id }) => [path, id] });

function releasesOf(view: ServiceView, path: UnitPath, zone = zoneOf(view, path)): ListedRelease[] {
  const releases = view.releases.get(path) ?? [];
  const inForce = appliedRelease(releases);
  return releases.toReversed().map((release) => ({
    path,
    id: release.id,
    at: formatInstant(release.at, zone),
    state: release.jobnet ? 'waiting' : release === inForce ? 'in-force' : 'superseded',
    comment: release.comment ?? null,
    source: release.source,
  }));
}
