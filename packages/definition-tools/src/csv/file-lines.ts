import { statementLines, type TextFile } from '@yakan/core-model';

export interface FileLine {
  readonly file: string;
  /** From 1. */
  readonly line: number;
  /** Without the blanks around it, full-width ones included. */
  readonly text: string;
}

/** The lines that are neither blank nor a `#` comment. */
export function contentLines({ file, text: source }: TextFile): FileLine[] {
  return statementLines(source).map(({ line, text }) => ({ file, line, text }));
}

const LONGEST_QUOTE = 60;

/** A piece of a user's file, fit for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}
