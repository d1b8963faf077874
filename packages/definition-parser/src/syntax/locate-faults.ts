import { type Diagnostic, type FilePlace, SEVERITIES, type TextFault } from '../diagnostic.ts';

/** A whole definition may be on one line, and every diagnostic would carry it. */
const SOURCE_LINE_LENGTH = 500;

/** Gives the faults their lines and columns, in one pass over the text, and puts them in its order. */
export function locateFaults(file: string, text: string, faults: readonly TextFault[]): Diagnostic[] {
  const placeAt = placeFinder(file, text);
  return faults
    .toSorted((a, b) => a.offset - b.offset)
    .map(({ offset, ...fault }) => ({ ...placeAt(offset), severity: SEVERITIES[fault.code], ...fault }));
}

/** To be asked for offsets in rising order. */
export function placeFinder(file: string, text: string): (offset: number) => FilePlace {
  let at = 0;
  let line = 1;
  let column = 1;
  let lineStart = 0;
  return (offset) => {
    for (; at < offset; at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1) {
      column++;
      if (text[at] === '\n') [line, column, lineStart] = [line + 1, 1, at + 1];
    }
    const [sourceLine = ''] = text.slice(lineStart, lineStart + SOURCE_LINE_LENGTH).split('\n', 1);
    return { file, line, column, sourceLine };
  };
}
