/** Both count from 1, and the column counts characters. */
export interface TextPosition {
  readonly line: number;
  readonly column: number;
}

export function positionIn(text: string, index: number): TextPosition {
  const lines = text.slice(0, index).split(/\r\n?|\n/);
  return { line: lines.length, column: Array.from(lines.at(-1) ?? '').length + 1 };
}
