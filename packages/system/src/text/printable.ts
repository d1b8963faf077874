import { stripVTControlCharacters } from 'node:util';

/** What a job printed, made safe for a terminal. Colours and tabs are usual there, and their codes would only be noise. */
export function printable(text: string): string {
  return maskControls(stripVTControlCharacters(text));
}

/** A tab has no fixed width, and a control character must not drive the terminal. */
export function maskControls(text: string): string {
  return text.replaceAll('\t', '    ').replace(/\p{Cc}/gu, '?');
}
