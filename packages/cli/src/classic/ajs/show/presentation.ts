import { statusClass, YakanError } from '@yakan/core-model';
import type { Api, Detail } from '@yakan/server';
import { blocksOf } from './blocks.ts';
import { detailsOf, type Format, formatRow, parseFormat } from './format.ts';
import type * as Layouts from './layouts.ts';
import type { Options } from './options.ts';
import type { Row } from './row.ts';

type Request = Api['runs/show']['request'];

/** One way of printing a listing, and what it must be told for that. */
export interface Presentation {
  readonly details: readonly Detail[];
  lines(rows: readonly Row[], request: Request): Promise<string[]>;
}

export function presentationFor(options: Options): Presentation {
  const { f, i, r, t, k, s, p, xw } = options;
  const format = f !== undefined ? parseFormat(f, 'f') : i !== undefined ? parseFormat(i, 'i') : undefined;
  if (format) return formatted(format, t === undefined || k ? undefined : parseFormat(t, 't'));
  if (r) return formatted(parseFormat('%r', 'f'), undefined);
  if (xw) return waits(options);
  return {
    details: s || p ? ['next'] : [],
    lines: async (rows) => (await loadLayouts()).tableLines(rows, s ? 's' : p ? 'p' : 'l', !k),
  };
}

/** Why units ended badly, where their status does not say. */
export function failureNotes(rows: readonly Row[]): string[] {
  return rows.flatMap(({ generation, unit: { path, status, reason }, language }) =>
    reason && statusClass(status) === 'abnormal' ? [`${path}:${generation.execId}: ${reason[language]}`] : [],
  );
}

/** Measuring the width of text takes a library, which the formats that scripts use can do without. */
function loadLayouts(): Promise<typeof Layouts> {
  return import('./layouts.ts');
}

function formatted(format: Format, title: Format | undefined): Presentation {
  return {
    details: detailsOf(format),
    lines: (rows, request) =>
      Promise.resolve(
        blocksOf(namesGenerations(request) ? rows : rows.map(withoutDuration)).flatMap((block) => [
          ...(title ? [formatRow(title, block[0])] : []),
          ...block.map((row) => formatRow(format, row)),
        ]),
      ),
  };
}

/** JP1 gives `%a` only for a period or for a generation that was named. */
function namesGenerations({ generation, generations }: Request): boolean {
  return generation !== undefined || (generations !== undefined && 'from' in generations);
}

function withoutDuration(row: Row): Row {
  const { estimate } = row.unit;
  return estimate ? { ...row, unit: { ...row.unit, estimate: { ...estimate, takesMs: 0 } } } : row;
}

function waits({ xi, k }: Options): Presentation {
  return {
    details: ['wait'],
    async lines(rows, { unit }) {
      const { waitLines } = await loadLayouts();
      const lines = rows.flatMap((row) =>
        row.unit.wait ? waitLines(row, row.unit.wait, xi === 'c', !k) : [],
      );
      if (lines.length > 0 || rows.length === 0 || rows.some((row) => row.unit.path !== unit)) return lines;
      throw new YakanError('wrong-unit-type', {
        en: `${unit} has no wait condition.`,
        ja: `${unit} には待ち合わせ条件がありません。`,
      });
    },
  };
}
