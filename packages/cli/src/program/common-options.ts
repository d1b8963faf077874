import { parseEncodingName } from '@yakan/core-model';
import { Option } from 'commander';
import { ABOUT_ENCODING } from '../definitions/encoding.ts';
import { say } from '../terminal/language.ts';

export function jsonOption(): Option {
  return new Option('--json', say({ en: 'Print JSON', ja: 'JSON で出力します' }));
}

/** Its value is a `TextEncoding`. */
export function encodingOption(): Option {
  return new Option('--encoding <name>', say(ABOUT_ENCODING)).argParser(parseEncodingName);
}
