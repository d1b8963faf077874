import {
  calendarDayOf,
  childPath,
  DAY_MS,
  formatClockMinutes,
  formatDay,
  isJobnet,
  leafName,
  MINUTE_MS,
  requireUnit,
  type UnitPath,
  wallTimeAt,
  YakanError,
} from '@yakan/core-model';
import type { ListedRun, ListedTime, ServiceView } from '@yakan/scheduler';
import { z } from 'zod';
import { fault } from '../operation/errors.ts';
import { clockTime, day } from '../operation/request-parts.ts';
import { savedOccurrence } from './saved-occurrence.ts';

const time = z
  .strictObject({ date: day, time: clockTime })
  .transform((given): ListedTime => ({ day: given.date, minutes: given.time }));

const settings = {
  /** Absent: as the definition says. */
  hold: z.boolean().optional(),
  startDeadline: time.optional(),
  endDeadline: time.optional(),
};

export const listedRun = z.strictObject({
  /** The root jobnet's own name, where the list is meant for that jobnet alone. */
  name: z.string().optional(),
  /** Absent: now. */
  start: time.optional(),
  ...settings,
  /** In a saved registration: which of the rules' runs it is, wherever it was moved. */
  occurrence: savedOccurrence.optional(),
  units: z
    .array(
      z.strictObject({
        /** From the root jobnet down: `sub/job`. */
        name: z
          .string()
          .regex(
            /^[^/]+(\/[^/]+)*$/,
            fault(
              'expected a name below the root jobnet, such as sub/job',
              'sub/job のように、ルートジョブネットより下の名前を指定してください',
            ),
          ),
        /** What the list takes the unit for. A unit of the other kind is refused. */
        kind: z.enum(['jobnet', 'job']).optional(),
        start: z.union([time, z.literal('none')]).optional(),
        ...settings,
      }),
    )
    .optional(),
});

/** A run with its times, as the API takes and gives it. */
export type ListedRunJson = z.input<typeof listedRun>;

export function listedRunFor(
  view: ServiceView,
  root: UnitPath,
  { name, start, units, ...own }: z.output<typeof listedRun>,
  zone: string,
): ListedRun {
  if (name !== undefined && name !== leafName(root)) {
    throw new YakanError('bad-argument', {
      en: `The schedule is that of a jobnet named ${name}, not of ${root}.`,
      ja: `予定情報は ${root} ではなく、ジョブネット ${name} のものです。`,
    });
  }
  return {
    ...(start ?? thisMinute(view, zone)),
    ...own,
    units: units?.map(({ name: below, kind, ...unit }) => {
      const path = childPath(root, below);
      if (kind === undefined || kind === kindOf(view, path)) return { ...unit, path };
      throw new YakanError('wrong-unit-type', {
        en: `The schedule lists ${path} as a ${kind}, which it is not.`,
        ja: `予定情報では ${path} が${kind === 'job' ? 'ジョブ' : 'ジョブネット'}になっていますが、定義と異なります。`,
      });
    }),
  };
}

export function listedRunJson(view: ServiceView, root: UnitPath, run: ListedRun): ListedRunJson {
  const timeJson = ({ day: date, minutes }: ListedTime): z.input<typeof time> => ({
    date: formatDay(date),
    time: formatClockMinutes(minutes),
  });
  const settingsJson = ({
    hold,
    startDeadline,
    endDeadline,
  }: Pick<ListedRun, keyof typeof settings>): Pick<ListedRunJson, keyof typeof settings> => ({
    hold,
    startDeadline: startDeadline && timeJson(startDeadline),
    endDeadline: endDeadline && timeJson(endDeadline),
  });
  return {
    name: leafName(root),
    start: timeJson(run),
    ...settingsJson(run),
    units: run.units?.map(({ path, start, ...unit }) => ({
      name: path.slice(root.length + 1),
      kind: kindOf(view, path),
      start: typeof start === 'object' ? timeJson(start) : start,
      ...settingsJson(unit),
    })),
  };
}

function kindOf({ definitions }: ServiceView, path: UnitPath): 'jobnet' | 'job' {
  return isJobnet(requireUnit(definitions, path)) ? 'jobnet' : 'job';
}

function thisMinute({ now }: ServiceView, zone: string): ListedTime {
  return { day: calendarDayOf(now, zone), minutes: Math.floor((wallTimeAt(now, zone) % DAY_MS) / MINUTE_MS) };
}
