import { encodeText, type TextEncoding } from '@yakan/core-model';
import type { OptionDeclarations } from './declaration.ts';
import { ABOUT_CRLF, ABOUT_OUTPUT_ENCODING, ENCODING } from './encoding.ts';

/** How definitions are written. JP1 on Windows takes Shift_JIS with CRLF. */
export interface OutputForm {
  readonly encoding?: TextEncoding | undefined;
  readonly crlf?: boolean | undefined;
}

/** Of a classic command that writes definitions. */
export const OUTPUT_OPTIONS = {
  encoding: { long: true, value: ENCODING, about: ABOUT_OUTPUT_ENCODING },
  crlf: { long: true, about: ABOUT_CRLF },
} as const satisfies OptionDeclarations;

/** Text with LF line ends, in that form. With no encoding it stays text, for the locale to decide. */
export function inOutputForm(text: string, { encoding, crlf }: OutputForm): string | Uint8Array {
  const ended = crlf ? text.replaceAll('\n', '\r\n') : text;
  return encoding ? encodeText(ended, encoding, (index) => unitAt(ended, index)) : ended;
}

/** The output is never seen if it fails, so its line alone would not lead to the unit. */
function unitAt(text: string, index: number): string | undefined {
  const open: { depth: number; name: string }[] = [];
  for (const { 1: indent = '', 2: name = '', index: start } of text.matchAll(/^([\t ]*)unit=([^,;\n]*)/gm)) {
    if (start > index) break;
    while ((open.at(-1)?.depth ?? -1) >= indent.length) open.pop();
    open.push({ depth: indent.length, name });
  }
  return open.map(({ name }) => name).join('/') || undefined;
}
