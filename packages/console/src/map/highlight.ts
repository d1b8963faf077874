import { isWithin, type UnitPath } from '@yakan/core-model';
import type { EmphasisOf } from './map-layers.tsx';
import { type MapLine, type MapModel, reach } from './map-model.ts';

export interface Highlight {
  readonly emphasisOf: EmphasisOf;
  readonly isLit: (line: MapLine) => boolean;
  readonly upstream: number;
  readonly downstream: number;
}

/** A selection brings out what comes before and after it, and lets the rest fade. */
export function highlightAround(model: MapModel, selected: UnitPath | undefined): Highlight {
  if (selected === undefined)
    return { emphasisOf: () => undefined, isLit: () => false, upstream: 0, downstream: 0 };
  const [before, after] = [reach(model, selected, 'upstream'), reach(model, selected, 'downstream')];
  const holdsIt = (path: UnitPath): boolean => isWithin(selected, path);
  return {
    upstream: before.size,
    downstream: after.size,
    emphasisOf(path) {
      if (path === selected) return 'selected';
      if (holdsIt(path) || isWithin(path, selected)) return undefined;
      if (before.has(path)) return 'upstream';
      return after.has(path) ? 'downstream' : 'faded';
    },
    isLit: ({ from, to }) =>
      (before.has(from) && (before.has(to) || holdsIt(to))) ||
      (after.has(to) && (after.has(from) || holdsIt(from))),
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
