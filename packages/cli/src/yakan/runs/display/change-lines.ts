import { hasEnded, statusClass } from '@yakan/core-model';
import type { UnitSummary } from '@yakan/scheduler';
import { type Colours, paintStatus } from '../../../terminal/colours.ts';
import { say } from '../../../terminal/language.ts';
import { padToWidth } from '../../../terminal/table.ts';
import type { Scene } from '../scene.ts';
import { durationOf, remarksOf, timesOf } from './unit-words.ts';

const STATUS_COLUMNS = 14;

/** A line for each unit that has started, ended or begun to wait for something outside the run, in time order. */
export function changeLines(before: Scene | undefined, after: Scene, colours: Colours): string[] {
  const known = new Map(before?.units.map((unit) => [unit.path, newsOf(before, unit)]));
  const changed = after.units.filter((unit) => {
    const news = newsOf(after, unit);
    return news !== undefined && news !== known.get(unit.path);
  });
  const timeOf = (unit: UnitSummary): string => {
    const { startedAt, endedAt } = timesOf(unit);
    return (
      (hasEnded(unit.status)
        ? (unit.endedAt ?? after.top.endedAt)
        : unit.status === 'running'
          ? startedAt
          : endedAt) ?? after.at
    );
  };
  // Within one instant, a jobnet starts before its contents and ends after them.
  const depthOf = ({ path, status }: UnitSummary): number =>
    (hasEnded(status) ? -1 : 1) * path.split('/').length;
  return changed
    .sort((a, b) => Date.parse(timeOf(a)) - Date.parse(timeOf(b)) || depthOf(a) - depthOf(b))
    .map((unit) =>
      [
        timeOf(unit).slice(11, 19),
        padToWidth(paintStatus(colours, unit.status), STATUS_COLUMNS),
        unit.path,
        unit.code ? say({ en: `code ${unit.code}`, ja: `終了コード ${unit.code}` }) : '',
        hasEnded(unit.status) ? durationOf(unit, Date.parse(after.at)) : '',
        remarksOf(unit),
      ]
        .filter(Boolean)
        .join('  '),
    );
}

/** Waiting for predecessors or for a slot is the ordinary course of things, and no news. */
function newsOf({ waiting, top }: Scene, unit: UnitSummary): string | undefined {
  const isOrdinary = unit.status === 'queuing' || statusClass(unit.status) === 'waiting';
  return isOrdinary && !waiting.has(unit.path) && unit !== top
    ? undefined
    : `${unit.status} ${remarksOf(unit)}`;
}
