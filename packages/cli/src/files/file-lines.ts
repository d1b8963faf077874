import { type Message, YakanError } from '@yakan/core-model';

export interface TextFile {
  readonly file: string;
  readonly text: string;
}

export interface FileLine {
  readonly file: string;
  /** From 1. */
  readonly line: number;
  /** Without the blanks around it, full-width ones included. */
  readonly text: string;
}

/** The lines that are neither blank nor a `#` comment. */
export function contentLines({ file, text }: TextFile): FileLine[] {
  return text
    .split(/\r\n?|\n/)
    .map((line, index) => ({ file, line: index + 1, text: line.trim() }))
    .filter((line) => line.text !== '' && !line.text.startsWith('#'));
}

export function badLine(
  { file, line }: Pick<FileLine, 'file' | 'line'>,
  { en, ja }: Message,
  hint?: Message,
): YakanError {
  return new YakanError('bad-file', { en: `${file}:${line}: ${en}`, ja: `${file}:${line}: ${ja}` }, hint);
}

const LONGEST_QUOTE = 60;

/** A piece of a user's file, fit for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}
