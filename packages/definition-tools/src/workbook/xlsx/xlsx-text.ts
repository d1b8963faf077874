/** The format writes as `_x001B_` what XML cannot carry, and so has to escape text that already looks so. */
export function escapeCellText(text: string): string {
  return text.replace(/_(?=x[\da-f]{4})|(?![\t\n])[\p{Cc}\p{Cs}\p{NChar}\ufffd]/giu, (char) =>
    char
      .split('')
      .map((unit) => `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`)
      .join(''),
  );
}

export function unescapeCellText(text: string): string {
  return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}
