/** Both count from 1, and the column counts characters. */
export interface TextPosition {
  readonly line: number;
  readonly column: number;
}

/** It builds nothing, since the text may be a hundred million characters or lines. */
export function positionIn(text: string, index: number): TextPosition {
  let [line, column] = [1, 1];
  for (let at = 0; at < index; at++) {
    const char = text.charAt(at);
    if (char === '\n' || (char === '\r' && text[at + 1] !== '\n')) {
      line++;
      column = 1;
    } else if (char < '\udc00' || char > '\udfff') column++;
  }
  return { line, column };
}
