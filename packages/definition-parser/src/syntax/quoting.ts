/** Writes text as a value: in quotes, with `#` before each quote and hash. */
export function quoteValue(text: string): string {
  return `"${text.replace(/["#]/g, '#$&')}"`;
}

/** The index of the quote that closes the one at `open`, looking no further than `end`; else -1. */
export function closingQuote(text: string, open: number, end = text.length): number {
  for (let at = open + 1; at < end; at++) {
    const char = text[at];
    if (char === '"') return at;
    if (char === '#') at++;
  }
  return -1;
}

/** A value cut at its quotes: bare text at the even indexes, and quoted text, still escaped, at the odd. */
export function splitAtQuotes(value: string): string[] {
  const parts: string[] = [];
  let at = 0;
  for (let open = value.indexOf('"'); open >= 0; open = value.indexOf('"', at)) {
    const close = closingQuote(value, open);
    if (close < 0) break;
    parts.push(value.slice(at, open), value.slice(open + 1, close));
    at = close + 1;
  }
  parts.push(value.slice(at));
  return parts;
}

/** A `#` that escapes nothing is kept. */
export function unescapeQuoted(quoted: string): string {
  return quoted.includes('#') ? quoted.replace(/#(["#])/g, '$1') : quoted;
}

/** The text that a value stands for: its quotes removed and its escapes resolved. */
export function unquoteValue(value: string): string {
  return splitAtQuotes(value)
    .map((part, index) => (index % 2 === 1 ? unescapeQuoted(part) : part))
    .join('');
}

export function hasStrayHash(value: string): boolean {
  return (
    value.includes('#') &&
    splitAtQuotes(value).some((part, index) => index % 2 === 1 && part.replace(/#["#]/g, '').includes('#'))
  );
}
