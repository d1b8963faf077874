const QUOTED_CELL = /(^|[,;\t])[ \u00a0\u3000]*((?:"[^"]*")+)[ \u00a0\u3000]*(?=$|[,;\t])/gm;

/** Drops the blanks around quoted cells. The CSV parser would take a no-break or full-width one for text. */
export function trimQuotedCells(csv: string): string {
  return csv.replace(QUOTED_CELL, '$1$2');
}
