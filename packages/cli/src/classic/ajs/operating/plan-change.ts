// A temporary change from the options of ajsplan, and back.
import {
  type Deadline,
  formatClockMinutes,
  formatDay,
  MINUTES_A_DAY,
  type Priority,
  YakanError,
} from '@yakan/core-model';
import type { Api } from '@yakan/server';
import type { OptionValues } from '../../../arguments/declaration.ts';
import { monitoringRangeOf, monitoringWords } from '../../framework/monitoring-options.ts';
import { chosen } from './operate.ts';
import type { PLAN_OPTIONS } from './plan-options.ts';

export type PlanChange = Api['plans/change']['request']['change'];
type Start = NonNullable<PlanChange['start']>;
type Options = OptionValues<typeof PLAN_OPTIONS>;

const DEADLINE_LETTERS = { root: 'M', parent: 'U', self: 'C' };

export function planChangeOf(options: Options, fullName: (name: string) => string): PlanChange {
  const { j, n, l, xw, xn } = options;
  const change: PlanChange = {
    start: startOf(options),
    hold: chosen(options, { h: true, r: false }),
    priority: n === undefined || n === 'none' ? n : (Number(n) as Priority),
    startDeadline: options.s,
    endDeadline: options.e,
    expectedMinutes: options.f,
    synchronous: l && l === 'y',
    monitoring: j ? 'none' : monitoringRangeOf(options),
    wait: xn === undefined ? undefined : { target: fullName(xn), enabled: xw === 'enable' },
  };
  if (Object.values<unknown>(change).some((member) => member !== undefined)) return change;
  throw new YakanError(
    'bad-argument',
    { en: 'No change was given.', ja: '変更する内容が指定されていません。' },
    { en: '`ajsplan --help` lists them.', ja: '指定できる変更は `ajsplan --help` で確認できます。' },
  );
}

function startOf({ d, t, b, c, q, p, i, u }: Options): Start | undefined {
  const moving = { replace: p || undefined, withNested: i || undefined };
  if (q) return { kind: 'now', ...moving };
  const date = d === undefined ? undefined : formatDay(d);
  const time = t === undefined ? undefined : formatClockMinutes(t);
  if (date ?? time) return { kind: 'move', date, time, ...moving };
  if ((b ?? c) !== undefined)
    return { kind: 'shift', minutes: (b ?? 0) * MINUTES_A_DAY + (c ?? 0), ...moving };
  if (p) return { kind: 'cancel' };
  return u ? { kind: 'undo' } : undefined;
}

/** The options that ask for the change, unquoted. */
export function planWords(change: PlanChange): string[] {
  const { start, hold, priority, startDeadline, endDeadline, expectedMinutes, synchronous, wait } = change;
  return [
    ...(start ? startWords(start) : []),
    ...(hold === undefined ? [] : [hold ? '-h' : '-r']),
    ...option('-n', priority),
    ...option('-s', startDeadline && deadlineWord(startDeadline)),
    ...option('-e', endDeadline && deadlineWord(endDeadline)),
    ...option('-f', expectedMinutes),
    ...(synchronous === undefined ? [] : ['-l', synchronous ? 'y' : 'n']),
    ...(change.monitoring === 'none' ? ['-j'] : change.monitoring ? monitoringWords(change.monitoring) : []),
    ...(wait ? ['-xw', wait.enabled ? 'enable' : 'disable', '-xn', wait.target] : []),
  ];
}

function startWords(start: Start): string[] {
  if (start.kind === 'cancel') return ['-p'];
  if (start.kind === 'undo') return ['-u'];
  const flags = [...(start.replace ? ['-p'] : []), ...(start.withNested ? ['-i'] : [])];
  if (start.kind === 'now') return ['-q', ...flags];
  if (start.kind === 'shift') {
    const days = Math.trunc(start.minutes / MINUTES_A_DAY);
    return [...option('-b', days || undefined), ...option('-c', start.minutes % MINUTES_A_DAY), ...flags];
  }
  return [...option('-d', start.date?.replaceAll('-', '/')), ...option('-t', start.time), ...flags];
}

function deadlineWord(deadline: Deadline | 'none'): string {
  if (deadline === 'none') return deadline;
  const { from, minutes } = deadline;
  return from === 'midnight' ? formatClockMinutes(minutes) : `${DEADLINE_LETTERS[from]}${minutes}`;
}

function option(name: string, value: string | number | undefined): string[] {
  return value === undefined ? [] : [name, String(value)];
}
