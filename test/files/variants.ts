// The ways in which people save a file. In a sample, ␣ is a blank that must be there, ¦ a place where one
// may be, and ⁰ a zero that only pads a number.
import { encodeText, type TextEncoding } from '../../packages/core-model/src/index.ts';

interface Typing {
  readonly blank?: string;
  readonly padding?: string;
}

export function typed(sample: string, { blank, padding = '0' }: Typing = {}): string {
  return sample
    .replaceAll('␣', blank ?? ' ')
    .replaceAll('¦', blank ?? '')
    .replaceAll('⁰', padding);
}

type Variant = (sample: string) => string | Uint8Array;

const crlf = (sample: string) => typed(sample).replaceAll('\n', '\r\n');
const ENCODINGS: TextEncoding[] = ['cp932', 'euc-jp', 'utf-16le', 'utf-16be'];
const BLANKS = { spaces: '  ', tabs: '\t', 'no-break spaces': '\u00a0', 'full-width spaces': '\u3000' };

export const VARIANTS: [name: string, Variant][] = [
  ...ENCODINGS.flatMap((encoding): [string, Variant][] => [
    [encoding, (sample) => encodeText(typed(sample), encoding)],
    [`${encoding}, CRLF, no last line end`, (sample) => encodeText(crlf(sample).trimEnd(), encoding)],
  ]),
  ['UTF-16LE without its mark', (sample) => encodeText(typed(sample), 'utf-16le').subarray(2)],
  ['UTF-16BE without its mark', (sample) => encodeText(typed(sample), 'utf-16be').subarray(2)],
  ['byte-order mark', (sample) => `\ufeff${typed(sample)}`],
  ['CRLF', crlf],
  ['CR', (sample) => typed(sample).replaceAll('\n', '\r')],
  ['mixed line ends', (sample) => typed(sample).replace('\n', '\r\n')],
  ['no last line end', (sample) => typed(sample).trimEnd()],
  ['empty lines at the end', (sample) => `${crlf(sample)}\r\n \r\n`],
  ['Ctrl-Z', (sample) => encodeText(`${crlf(sample)}\x1a`, 'cp932')],
  ['unpadded numbers', (sample) => typed(sample, { padding: '' })],
  ...Object.entries(BLANKS).flatMap(([name, blank]): [string, Variant][] => [
    [`${name} between words`, (sample) => typed(sample, { blank })],
    [`indented with ${name}`, (sample) => typed(sample).replace(/^(?=.)/gm, blank)],
    [`blanks after lines: ${name}`, (sample) => typed(sample).replaceAll('\n', `${blank}\n`)],
  ]),
];

/** Each padded number in turn, in the digits that a Japanese keyboard gives. */
export function withFullWidthNumbers(sample: string): string[] {
  return [...sample.matchAll(/⁰+\d+/g)].map(({ 0: number, index }) => {
    const wide = typed(number).replace(/\d/g, (digit) => '０１２３４５６７８９'.charAt(+digit));
    return typed(sample.slice(0, index) + wide + sample.slice(index + number.length));
  });
}

/** With bytes on the second line that are no text. */
export function damaged(sample: string): Uint8Array[] {
  const [first, ...rest] = typed(sample).split('\n');
  return ['ffff', '00'].map((bytes) =>
    Buffer.concat([Buffer.from(`${first}\n`), Buffer.from(bytes, 'hex'), Buffer.from(rest.join('\n'))]),
  );
}
