import { formatDay, YakanError } from '@yakan/core-model';
import type { Api, Detail } from '@yakan/server';
import { callerZone } from '@yakan/service/settings/time-zone.ts';
import type { UnitTarget } from '../../../arguments/unit-operand.ts';
import type { Options } from './options.ts';

type Request = Api['runs/show']['request'];

/** `-l` is also what no mode at all means. */
export function listsResults({ s, p, xw, r, f, i }: Options): boolean {
  return !s && !p && !xw && !r && f === undefined && i === undefined;
}

/** The rules that depend on a value, or on three options. */
export function checkOptions(options: Options): void {
  if (options.g === 0 && listsResults(options) && (options.l || !options.json)) {
    throw new YakanError(
      'bad-argument',
      {
        en: '-g 0 cannot be given with -l, which is the default.',
        ja: '-g 0 は -l（デフォルト）と同時に指定できません。',
      },
      { en: 'Use -p, -f or -i for the next generation.', ja: '次回の予定世代は -p、-f、-i で出力できます。' },
    );
  }
  if (options.c && options.R && !options.T) {
    throw new YakanError('bad-argument', {
      en: 'The options -c and -R can be given together only with -T.',
      ja: 'オプション -c と -R を同時に指定するときは -T も指定してください。',
    });
  }
}

export function requestFor(options: Options, target: UnitTarget, wanted: readonly Detail[]): Request {
  const { s, p, l, r, c, g, B, d, h, json } = options;
  if (target.generation && (s || p || l || (listsResults(options) && !json))) {
    throw new YakanError('bad-argument', {
      en: `${target.unit}: An execution ID needs -f, -i, -r, -xw or --json.`,
      ja: `${target.unit}: 実行 ID は -f、-i、-r、-xw、--json のどれかと一緒に指定してください。`,
    });
  }
  const generation = target.generation ?? (B === undefined ? undefined : { registrationNumber: B });
  const generations = generation ? undefined : generationsOf(options);
  const isLeftOut: Partial<Record<Detail, boolean>> = {
    estimate: c || (g !== undefined && !generation),
    rerunEstimate: !(generations && 'from' in generations),
  };
  return {
    ...target,
    select: r && options.R ? { ...target.select, only: 'jobs' } : target.select,
    generation,
    generations,
    contents: listsResults(options),
    zone: callerZone(),
    registeredBy: options.u,
    omitAdded: c,
    details: wanted.filter((detail) => !isLeftOut[detail]),
    rerunAt: { date: d === undefined ? undefined : formatDay(d), minutes: h },
  };
}

function generationsOf({ s, p, g, b, e, v, w }: Options): Request['generations'] {
  if (s || p) return { kind: 'next' };
  if (b) return { kind: 'calendar-dates', from: b, to: e };
  if (v) return { kind: 'execution-dates', from: v, to: w };
  return g === undefined ? undefined : { kind: 'latest', count: g === 'a' ? 'all' : g };
}
