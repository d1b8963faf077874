import { formatInstant, hasEnded, instant, isJobnet, pathNames } from '@yakan/core-model';
import {
  averageMs,
  instantText,
  priorityOf,
  retryOf,
  type Statistics,
  type Timeline,
  whatItWaitsFor,
} from '@yakan/scheduler';
import type { Visibility } from '../../access/visibility.ts';
import type { ChosenGeneration } from './choose-generations.ts';
import { isInFlow, type ListedUnit, listedUnits } from './listed-units.ts';
import { outputsOf } from './output-files.ts';
import type { Detail, ShownUnit } from './records.ts';
import { connectionOf, waitOf } from './unit-links.ts';

/** What details are worked out from, for one generation. A timeline is laid out when it is first needed. */
export interface DetailSources {
  readonly generation: ChosenGeneration;
  readonly statistics: Statistics;
  readonly outputDir: string;
  readonly visibility: Visibility;
  readonly forecast: () => Timeline;
  readonly rerunFromFailed: () => Timeline;
  readonly rerunFromNext: () => Timeline;
}

type DetailReaders = { [Name in Detail]: (sources: DetailSources, listed: ListedUnit) => ShownUnit[Name] };

const READERS: DetailReaders = {
  waitsFor: ({ generation: { view, run, number } }, listed) =>
    !isInFlow(listed) || number === undefined
      ? null
      : whatItWaitsFor(view, { execId: run.execId, path: listed.path }),

  settings({ generation: { view, run } }, listed) {
    const { path, state } = listed;
    const ref = { execId: run.execId, path };
    const { unit } = isInFlow(listed) ? view.node(ref) : listed;
    return {
      comment: unit.comment ?? null,
      priority: isInFlow(listed) ? priorityOf(view, ref) : null,
      hold: 'hold' in unit ? unit.hold : null,
      temporaryHold: state.change?.hold ?? null,
      retried: (state.rerun?.retry ?? retryOf(unit)) !== undefined,
    };
  },

  next({ generation }, { path, unit }) {
    const { view, run: shown, next: run } = generation;
    if (!run || !isJobnet(unit)) return null;
    // In a planning group the next run may be another root jobnet's.
    const twin = [run.path, ...pathNames(path.slice(shown.path.length))].join('/');
    const [listed] = listedUnits({ ...generation, run, path: twin }, { descends: false, only: 'jobnets' });
    if (listed?.scheduledAt === undefined) return null;
    const moved = listed.state.change?.movedFrom ?? run.root.change?.movedFrom;
    // A run that ajsplan added was moved from nowhere, so only its log tells.
    const lastStartChange = run.root.changeLog?.findLast(({ change }) => change.start)?.change.start;
    const isPlanned = moved !== undefined || (!run.occurrence && lastStartChange?.kind === 'move');
    return {
      at: formatInstant(listed.scheduledAt, view.rules.zone),
      method: isPlanned ? 'plan' : run.occurrence?.shifted ? 'shift' : 'schedule',
    };
  },

  connection: ({ generation }, listed) => connectionOf(generation, listed),
  wait: ({ generation, visibility }, listed) => waitOf(generation, listed, visibility),
  outputs: ({ generation, outputDir }, listed) => outputsOf(outputDir, generation, listed),
  normalEnds: ({ statistics }, { path }) => statistics.get(path)?.normalEnds ?? 0,

  estimate({ generation, statistics, forecast }, { path, unit, state }) {
    const { view } = generation;
    const span = forecast().get(path);
    const isLaidOut = span && isJobnet(unit) && !(hasEnded(state.status) && statistics.has(path));
    return {
      startAt: instantText(view, span && instant(span.start)),
      endAt: instantText(view, span && instant(span.end)),
      takesMs: isLaidOut ? span.end - span.start : averageMs(statistics, path),
    };
  },

  rerunEstimate({ rerunFromFailed, rerunFromNext }, { path }) {
    const takes = (timeline: Timeline): number => {
      const span = timeline.get(path);
      return span ? span.end - span.start : 0;
    };
    return { fromFailedMs: takes(rerunFromFailed()), fromNextMs: takes(rerunFromNext()) };
  },
};

export function unitDetails(
  sources: DetailSources,
  listed: ListedUnit,
  details: readonly Detail[],
): Pick<ShownUnit, Detail> {
  return Object.fromEntries(details.map((name) => [name, READERS[name](sources, listed)]));
}
