export interface TextLine {
  /** From 1. */
  readonly line: number;
  /** Without the blanks around it: tabs, no-break and full-width spaces, and the mark of a joined file. */
  readonly text: string;
  /** With them. */
  readonly written: string;
}

export function withLineFeeds(text: string): string {
  // Unlike a replacement, these take little memory for a text of nothing but line ends.
  return text.includes('\r') ? text.split('\r\n').join('\n').split('\r').join('\n') : text;
}

/** Whichever line end each has, and whether or not the last has one. */
export function splitLines(text: string): string[] {
  const lines = withLineFeeds(text).split('\n');
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

/** The lines that are not blank, and do not begin with one of the characters that begin a comment. */
export function statementLines(source: string, commentMarks = '#'): TextLine[] {
  const statements: TextLine[] = [];
  splitLines(source).forEach((written, index) => {
    const text = written.trim();
    if (text !== '' && !commentMarks.includes(text.charAt(0)))
      statements.push({ line: index + 1, text, written });
  });
  return statements;
}
