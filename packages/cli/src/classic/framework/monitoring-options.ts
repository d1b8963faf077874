// The range of a start condition, as ajsentry and ajsplan take it.
import { formatClockMinutes, type MonitoringEnd } from '@yakan/core-model';
import type { Api } from '@yakan/server';
import type { OptionDeclarations, ValueType } from '../../arguments/declaration.ts';
import { choice, either, integer, TIME } from '../../arguments/values.ts';

type MonitoringRange = NonNullable<Api['registrations/enter']['request']['monitoring']>;

const MINUTES = integer('minutes', 1, 2879);

const MONITORING_END: ValueType<MonitoringEnd> = {
  name: '{hh:mm|Mminutes|unlimited}',
  expected: {
    en: 'a time up to 47:59, M1 to M2879, or unlimited',
    ja: '47:59 までの時刻、M1〜M2879、または unlimited',
  },
  parse(word) {
    if (word === 'unlimited') return { kind: word };
    const isRelative = word.startsWith('M');
    const minutes = isRelative ? MINUTES.parse(word.slice(1)) : TIME.parse(word);
    return minutes === undefined ? undefined : { kind: isRelative ? 'minutes' : 'time-of-day', minutes };
  },
};

export const MONITORING_OPTIONS = {
  m: {
    value: MONITORING_END,
    about: {
      en: 'Until when the start condition is monitored',
      ja: '起動条件の監視を終了する時刻、または監視する時間',
    },
  },
  k: {
    value: either(integer('count', 1, 999), choice('unlimited')),
    about: { en: 'How many runs the start condition may trigger', ja: '起動条件による実行回数' },
  },
} satisfies OptionDeclarations;

export function monitoringRangeOf({
  m,
  k,
}: {
  m?: MonitoringEnd;
  k?: MonitoringRange['count'];
}): MonitoringRange | undefined {
  return m && k ? { until: m, count: k } : undefined;
}

export function monitoringWords({ until, count }: MonitoringRange): string[] {
  const end =
    until.kind === 'unlimited'
      ? until.kind
      : until.kind === 'minutes'
        ? `M${until.minutes}`
        : formatClockMinutes(until.minutes);
  return ['-m', end, '-k', String(count)];
}
