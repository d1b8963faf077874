import { isWithin, type UnitPath } from '@yakan/core-model';
import type { Response } from '../api/call.ts';
import type { EmphasisOf } from './map-layers.tsx';
import type { MapLine } from './map-model.ts';

export type Impact = Response<'units/impact'>;

export interface Highlight {
  readonly emphasisOf: EmphasisOf;
  readonly isLit: (line: MapLine) => boolean;
}

/** A selection brings out what `yakan impact` has before and after it, and lets the rest fade. */
export function highlightAround(selected: UnitPath | undefined, impact: Impact | undefined): Highlight {
  if (selected === undefined || !impact)
    return { emphasisOf: (path) => (path === selected ? 'selected' : undefined), isLit: () => false };
  const pathsOf = (units: Impact['upstream']): Set<UnitPath> => new Set(units.map(({ path }) => path));
  const [before, after] = [pathsOf(impact.upstream), pathsOf(impact.downstream)];
  const holdsIt = (path: UnitPath): boolean => isWithin(selected, path);
  return {
    emphasisOf(path) {
      if (path === selected) return 'selected';
      if (holdsIt(path) || isWithin(path, selected)) return undefined;
      if (before.has(path)) return 'upstream';
      return after.has(path) ? 'downstream' : 'faded';
    },
    isLit: ({ from, to }) =>
      (before.has(from) && !holdsIt(from) && (before.has(to) || holdsIt(to))) ||
      (after.has(to) && !holdsIt(to) && (after.has(from) || holdsIt(from))),
  };
}

/** A search brings out what it found, and the jobnets that hold it. */
export function withFound(highlight: Highlight, found: ReadonlySet<UnitPath>): Highlight {
  return {
    ...highlight,
    emphasisOf(path) {
      if (highlight.emphasisOf(path) === 'selected') return 'selected';
      return found.has(path) ? 'found' : 'faded';
    },
  };
}
