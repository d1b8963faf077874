import { choice as anyChoice, integer as anyInteger, type ValueSyntax, verbatim } from '@yakan/core-model';
import type { DiagnosticCode } from '../diagnostic.ts';
import { splitAtQuotes, unescapeQuoted } from '../syntax/quoting.ts';

/** How the value of a key is written, and what it means. */
export interface KeySyntax<T> extends ValueSyntax<T> {
  /** A valid value, as written. */
  readonly example: string;
  /** The code of a fault in the value, when there is a more telling one than `bad-value`. */
  readonly code?: DiagnosticCode;
  /** The longest text. A longer one is an error, but is still read. */
  readonly maxBytes?: number;
  /** The value is one quoted text. */
  readonly quoted?: boolean;
}

export function within(value: number, lowest: number, highest: number): boolean {
  return value >= lowest && value <= highest;
}

/** Matches a value that holds no free text, ignoring blanks around its separators. */
export function matchValue(pattern: RegExp, value: string): (string | undefined)[] | undefined {
  const compact = /\s/.test(value)
    ? value
        .split(/([,:()+/])/)
        .map((part) => part.trim())
        .join('')
    : value;
  return pattern.exec(compact)?.slice(1);
}

export function integer(lowest: number, highest: number): KeySyntax<number> {
  return {
    ...anyInteger(lowest, highest),
    expected: { en: `${lowest} to ${highest}`, ja: `${lowest}～${highest}` },
    example: String(Math.max(lowest, 1)),
  };
}

export const HEXADECIMAL: KeySyntax<number> = {
  expected: { en: 'hexadecimal, 0 to FFFFFFFF', ja: '16 進数の 0～FFFFFFFF' },
  example: '1A',
  parse: (value) => (/^[\da-f]{1,8}$/i.test(value) ? parseInt(value, 16) : undefined),
};

/** One of some words, each with its meaning in the typed model. */
export function choice<const T>(meanings: Readonly<Record<string, T>>): KeySyntax<T> {
  const words = Object.keys(meanings);
  return { ...anyChoice(meanings), expected: verbatim(words.join(' | ')), example: words[0] ?? '' };
}

export function oneOf<const T extends string>(...words: readonly T[]): KeySyntax<T> {
  return choice(Object.fromEntries(words.map((word) => [word, word])));
}

export const YES_NO = choice<boolean>({ y: true, n: false });

export function either<A, B>(first: KeySyntax<A>, second: KeySyntax<B>): KeySyntax<A | B> {
  return {
    expected: {
      en: `${first.expected.en} | ${second.expected.en}`,
      ja: `${first.expected.ja} | ${second.expected.ja}`,
    },
    example: first.example,
    code: first.code,
    parse: (value) => first.parse(value) ?? second.parse(value),
  };
}

/** The same form with another meaning. Returning nothing refuses the value. */
export function refine<A, B>(syntax: KeySyntax<A>, convert: (value: A) => B | undefined): KeySyntax<B> {
  return {
    ...syntax,
    parse: (value) => {
      const read = syntax.parse(value);
      return read === undefined ? undefined : convert(read);
    },
  };
}

/** The values, if every one of them was read. */
export function allRead<T>(values: readonly (T | undefined)[]): T[] | undefined {
  const read = values.filter((value) => value !== undefined);
  return read.length === values.length ? read : undefined;
}

/** Reads `"text"`. Text without quotes is taken as it is, if it could be written back so. */
export function readText(value: string): string | undefined {
  if (/^"[^\0\r"#]*"$/.test(value)) return value.slice(1, -1);
  if (/[\0\r]/.test(value)) return undefined;
  if (!value.includes('"')) return /[;\n]/.test(value) ? undefined : value;
  const [before, quoted, after, ...more] = splitAtQuotes(value);
  return before === '' && quoted !== undefined && after === '' && more.length === 0
    ? unescapeQuoted(quoted)
    : undefined;
}

export function text(maxBytes?: number): KeySyntax<string> {
  return {
    expected:
      maxBytes === undefined
        ? { en: '"text"', ja: '"文字列"' }
        : { en: `"text" of up to ${maxBytes} bytes`, ja: `${maxBytes} バイト以内の "文字列"` },
    example: '"text"',
    maxBytes,
    quoted: true,
    parse: readText,
  };
}

/** Text that JP1 writes without quotes. */
export function word(maxBytes: number): KeySyntax<string> {
  return {
    expected: { en: `a name of up to ${maxBytes} bytes`, ja: `${maxBytes} バイト以内の名前` },
    example: 'NAME',
    maxBytes,
    parse: readText,
  };
}
