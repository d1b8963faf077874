import type { XlsxParts } from './xlsx-parts.ts';

/** How a number is shown: as a date or time, padded with zeros to some digits, or in any other way. */
export type NumberFormat = 'moment' | { readonly digits?: number };

/** The built-in formats for dates and times, those of East Asian editions included. */
// prettier-ignore
const MOMENT_IDS = [[14, 22], [27, 36], [45, 47], [50, 58]] as const;

/** By the number of a cell's style. */
export async function readNumberFormats(parts: XlsxParts, part: string): Promise<NumberFormat[]> {
  const codes = new Map<number, string>();
  const ids: number[] = [];
  await parts.read(part, {
    open(element, { numFmtId = '0', formatCode = '' }, path) {
      if (element === 'numFmt' && path.at(-2) === 'numFmts') codes.set(+numFmtId, formatCode.slice(0, 255));
      if (element === 'xf' && path.at(-2) === 'cellXfs') ids.push(+numFmtId);
    },
  });
  return ids.map((id) => {
    const code = codes.get(id);
    if (code === undefined)
      return MOMENT_IDS.some(([first, last]) => id >= first && id <= last) ? 'moment' : {};
    // Literal text, colours and locales are full of the same letters. [h] is elapsed hours.
    const signs = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]/gi, '');
    if (/[ymdhs]/i.test(signs)) return 'moment';
    return /^00+$/.test(code) ? { digits: code.length } : {};
  });
}
