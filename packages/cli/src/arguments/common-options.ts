import { parseEncodingName, type TextEncoding } from '@yakan/core-model';
import { InvalidArgumentError, Option } from 'commander';
import { say } from '../terminal/language.ts';
import { ABOUT_CRLF, ABOUT_ENCODING, ABOUT_OUTPUT_ENCODING } from './encoding.ts';

export function jsonOption(): Option {
  return new Option('--json', say({ en: 'Print JSON', ja: 'JSON で出力します' }));
}

/** Its value is a `TextEncoding`. */
export function encodingOption(): Option {
  return new Option('--encoding <name>', say(ABOUT_ENCODING)).argParser(parseEncodingName);
}

export interface OutputOptions {
  readonly outputEncoding?: TextEncoding;
  readonly crlf?: true;
}

export function outputEncodingOption(): Option {
  return new Option('--output-encoding <name>', say(ABOUT_OUTPUT_ENCODING)).argParser(parseEncodingName);
}

export function crlfOption(): Option {
  return new Option('--crlf', say(ABOUT_CRLF));
}

/** Parses an option that may be repeated. */
export function collect(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

export function positiveInteger(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError(
    say({ en: 'Give a whole number from 1.', ja: '1 以上の整数を指定してください。' }),
  );
}
