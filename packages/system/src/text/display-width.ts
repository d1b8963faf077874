import stringWidth from 'string-width';

/** The columns that text takes on a terminal: two for a full-width character, none for a colour code. */
export function displayWidth(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  // The library takes the half-width voicing marks for combining ones, but each has a column of its own.
  return stringWidth(text.replace(/[ﾞﾟ]/g, '-'));
}
