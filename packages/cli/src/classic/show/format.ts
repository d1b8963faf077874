import { YakanError } from '@yakan/core-model';
import type { Detail } from '@yakan/server';
import { type Indicator, indicatorText, time } from './indicator.ts';
import { ONE_LETTER } from './one-letter-indicators.ts';
import type { Row } from './row.ts';
import { timeOfDay } from './time-text.ts';
import { TWO_LETTER } from './two-letter-indicators.ts';

export type FormatOption = 'f' | 'i' | 't';

/** Text and indicators, in their order. */
export type Format = readonly (string | Indicator)[];

/** Written with one letter in every option. */
export const COMMON: Readonly<Record<string, Indicator>> = {
  '%': { value: () => '%' },
  n: { value: () => '\n' },
  t: { value: () => '\t' },
  x: { value: time('date', ({ listing }) => listing.now) },
  X: { value: ({ listing }) => timeOfDay(listing.now) },
};

const INDICATOR = { f: /(%.?)/su, t: /(%.?)/su, i: /(%(?:[%ntxX]|.{0,2}))/su } as const;

/** Refuses an unknown indicator, which a script would otherwise read as a field. */
export function parseFormat(text: string, option: FormatOption): Format {
  return text
    .split(INDICATOR[option])
    .map((part, index) => (index % 2 === 0 ? part : indicatorNamed(part.slice(1), option)));
}

export function formatRow(format: Format, row: Row): string {
  return format.map((part) => (typeof part === 'string' ? part : indicatorText(part, row))).join('');
}

export function detailsOf(format: Format): Detail[] {
  return [...new Set(format.flatMap((part) => (typeof part === 'string' ? [] : (part.needs ?? []))))];
}

function indicatorNamed(name: string, option: FormatOption): Indicator {
  const letter = name.charAt(0);
  const single = ONE_LETTER[letter];
  const own = {
    f: single,
    t: single?.inTitle && single,
    i: name === letter + letter ? single : TWO_LETTER[name],
  }[option];
  const found = COMMON[name] ?? own;
  if (found) return found;

  const hint =
    option === 'i' && single
      ? {
          en: `-i takes two letters, as in %${letter}${letter}.`,
          ja: `-i には %${letter}${letter} のように 2 文字で指定します。`,
        }
      : { en: 'Write %% for a percent sign.', ja: '% そのものは %% と指定します。' };
  throw new YakanError(
    'bad-argument',
    {
      en: `"%${name}" is not a format indicator of -${option}.`,
      ja: `"%${name}" は -${option} のフォーマット指示子ではありません。`,
    },
    hint,
  );
}
