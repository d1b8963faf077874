import { grouped, type UnitPath } from '@yakan/core-model';
import { memo, type ReactNode } from 'react';
import { StatusMark, type Tone, toneOf } from '../parts/status.tsx';
import { type Area, type MapBox, type MapLine, overlaps, type Results } from './map-model.ts';
import type { Emphasis } from './map-node.tsx';
import type { Sight } from './use-viewport.ts';

export type EmphasisOf = (path: UnitPath) => Emphasis;

/** Those that a sketch marks with their shape, the most pressing first. */
const MARKED: readonly Tone[] = ['abnormal', 'held', 'warning', 'running'];
const MOST_MARKS = 150;
const MARK_PX = 14;

interface LinesProps {
  readonly lines: readonly MapLine[];
  readonly sight: Sight;
  readonly isSketch: boolean;
  readonly isLit: (line: MapLine) => boolean;
}

/** The relations in sight, as one path for each look. Statuses do not come into it. */
export const Lines = memo(function Lines({ lines, sight, isSketch, isLit }: LinesProps): ReactNode {
  const seen = lines.filter((line) => overlaps(boundsOf(line), sight));
  const looks = grouped(seen.map((line) => [isLit(line) ? `${line.kind} lit` : line.kind, line] as const));
  return (
    <Layer sight={sight}>
      {[...looks]
        .sort(([a], [b]) => Number(a.endsWith('lit')) - Number(b.endsWith('lit')))
        .map(([look, alike]) => (
          <g key={look} className={`map-lines ${look}`}>
            <path
              d={alike.map(({ points }) => `M${points.map(({ x, y }) => `${x} ${y}`).join('L')}`).join('')}
            />
            {!isSketch && <path className="tips" d={alike.map(arrowTip).join('')} />}
          </g>
        ))}
    </Layer>
  );
});

interface SketchProps {
  readonly boxes: readonly MapBox[];
  readonly sight: Sight;
  readonly results: Results | undefined;
  readonly emphasisOf: EmphasisOf;
}

/** Units too small to read, as one path for each colour. What needs attention keeps its shape at a size to be seen. */
export function Sketch({ boxes, sight, results, emphasisOf }: SketchProps): ReactNode {
  const toneAt = ({ path }: MapBox): Tone => toneOf(results?.get(path)?.status ?? 'no plan');
  const closed = boxes.filter(({ isOpen }) => !isOpen);
  const byTone = grouped(closed.map((box) => [toneAt(box), box] as const));
  const marked = MARKED.flatMap((tone) => byTone.get(tone) ?? []).slice(0, MOST_MARKS);
  const size = MARK_PX / sight.scale;
  const outline = (some: readonly MapBox[]): string =>
    some.map(({ x, y, width, height }) => `M${x} ${y}h${width}v${height}h${-width}z`).join('');
  return (
    <Layer sight={sight}>
      <path className="map-frames" d={outline(boxes.filter(({ isOpen }) => isOpen))} />
      {[...byTone].map(([tone, alike]) => (
        <path key={tone} className="map-blocks" data-tone={tone} d={outline(alike)} />
      ))}
      <path className="map-veil" d={outline(closed.filter(({ path }) => emphasisOf(path) === 'faded'))} />
      <path className="map-found" d={outline(boxes.filter(({ path }) => emphasisOf(path) === 'found'))} />
      {marked.reverse().map((box) => (
        <StatusMark
          key={box.path}
          tone={toneAt(box)}
          size={size}
          x={box.x + (box.width - size) / 2}
          y={box.y + (box.height - size) / 2}
        />
      ))}
    </Layer>
  );
}

/** No larger than what is in sight, however large the map. */
function Layer({
  sight: { x, y, width, height },
  children,
}: {
  sight: Area;
  children: ReactNode;
}): ReactNode {
  return (
    <svg
      className="map-layer"
      aria-hidden
      viewBox={`${x} ${y} ${width} ${height}`}
      style={{ left: x, top: y, width, height }}
    >
      {children}
    </svg>
  );
}

function boundsOf({ points }: MapLine): Area {
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  return { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y };
}

/** Every line enters its unit from the left. */
function arrowTip({ points }: MapLine): string {
  const { x = 0, y = 0 } = points.at(-1) ?? {};
  return `M${x - 1} ${y}l-7 -3.500v7z`;
}
