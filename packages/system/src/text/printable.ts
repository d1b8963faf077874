import { stripVTControlCharacters } from 'node:util';

/** Line breaks, terminal controls, and the marks that reorder the text around them. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** Users' text as part of one line: it can neither begin another nor drive the terminal. */
export function oneLine(text: string): string {
  return text.replace(
    UNPRINTABLE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** The same for what a job printed, where colours and tabs are usual and their codes would only be noise. */
export function printable(text: string): string {
  return maskControls(stripVTControlCharacters(text));
}

/** A tab has no fixed width, and a control character must not drive the terminal. */
export function maskControls(text: string): string {
  return text.replaceAll('\t', '    ').replace(/\p{Cc}/gu, '?');
}
