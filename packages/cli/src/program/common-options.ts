import { parseEncodingName, type TextEncoding } from '@yakan/core-model';
import { Option } from 'commander';
import { ABOUT_CRLF, ABOUT_ENCODING, ABOUT_OUTPUT_ENCODING } from '../definitions/encoding.ts';
import { say } from '../terminal/language.ts';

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
