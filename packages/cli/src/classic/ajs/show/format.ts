import { type Message, YakanError } from '@yakan/core-model';
import type { Detail } from '@yakan/server';
import { timeOfDay } from '../../framework/time-text.ts';
import { type Indicator, indicatorText, time } from './indicator.ts';
import { ONE_LETTER } from './one-letter-indicators.ts';
import type { Row } from './row.ts';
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

/** Two letters that end a word are taken together, to be refused if they are meant for `-i`. */
const ONE_OR_TWO = /(%(?:[A-Za-z]{2}(?![A-Za-z\d])|.?))/su;

const INDICATOR = { f: ONE_OR_TWO, t: ONE_OR_TWO, i: /(%(?:[%ntxX]|.{0,2}))/su } as const;

/** Refuses an unknown indicator, which a script would otherwise read as a field. */
export function parseFormat(text: string, option: FormatOption): Format {
  return text
    .split(INDICATOR[option])
    .flatMap((part, index) => (index % 2 === 0 ? [part] : partsNamed(part.slice(1), option)));
}

export function formatRow(format: Format, row: Row): string {
  return format.map((part) => (typeof part === 'string' ? part : indicatorText(part, row))).join('');
}

export function detailsOf(format: Format): Detail[] {
  return [...new Set(format.flatMap((part) => (typeof part === 'string' ? [] : (part.needs ?? []))))];
}

/** In `-f` and `-t` a second letter is text, unless the two are an indicator of `-i`. */
function partsNamed(name: string, option: FormatOption): Format {
  const [letter = '', ...text] = name;
  const isText = option !== 'i' && !twoLetter(name);
  return isText ? [indicatorNamed(letter, option), ...text] : [indicatorNamed(name, option)];
}

function twoLetter(name: string): Indicator | undefined {
  const letter = name.charAt(0);
  return name === letter + letter ? ONE_LETTER[letter] : TWO_LETTER[name];
}

function indicatorNamed(name: string, option: FormatOption): Indicator {
  const single = ONE_LETTER[name];
  const own = { f: single, t: single?.inTitle && single, i: twoLetter(name) }[option];
  const found = COMMON[name] ?? own;
  if (found) return found;
  throw new YakanError(
    'bad-argument',
    {
      en: `"%${name}" is not a format indicator of -${option}.`,
      ja: `"%${name}" は -${option} のフォーマット指示子ではありません。`,
    },
    hintFor(name, option),
  );
}

function hintFor(name: string, option: FormatOption): Message {
  const letter = name.charAt(0);
  if (option === 'i' && ONE_LETTER[letter]) {
    return {
      en: `-i takes two letters, as in %${letter}${letter}.`,
      ja: `-i には %${letter}${letter} のように 2 文字で指定します。`,
    };
  }
  return option !== 'i' && twoLetter(name)
    ? { en: 'Only -i takes two letters.', ja: '2 文字の指示子は -i にだけ指定できます。' }
    : { en: 'Write %% for a percent sign.', ja: '% そのものは %% と指定します。' };
}
