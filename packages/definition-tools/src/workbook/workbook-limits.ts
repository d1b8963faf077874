import { type Message, YakanError } from '@yakan/core-model';
import { DEFINITION_LIMITS } from '@yakan/definition-parser';

export const WORKBOOK_LIMITS = {
  fileBytes: DEFINITION_LIMITS.fileBytes,
  /** Of the parts of an .xlsx file that are read, together. */
  unpackedBytes: 256 * 2 ** 20,
  /** Real sheets shrink to a tenth or a fiftieth. */
  packingRatio: 200,
  parts: 10_000,
  /** Excel's own. */
  rows: 1_048_576,
  columns: 16_384,
  /** Filled cells, and what merged cells repeat. */
  cells: 5_000_000,
} as const;

export function unreadable(file: string, { en, ja }: Message, hint?: Message): YakanError {
  return new YakanError(
    'bad-file',
    { en: `Cannot read ${file}. ${en}`, ja: `${file} を読み込めません。${ja}` },
    hint,
  );
}

export function tooLarge(file: string, { en, ja }: Message): YakanError {
  return new YakanError(
    'limit-exceeded',
    { en: `${file} is too large: ${en}.`, ja: `${file} は大きすぎます: ${ja}。` },
    {
      en: 'Split it, or copy the units alone into a new workbook.',
      ja: '分割するか、ユニットの行だけを新しいブックにコピーしてください。',
    },
  );
}

/** Counts what the cells of a file hold, since a small file can repeat one long text in very many. */
export class CellBudget {
  private cells = 0;
  private characters = 0;

  constructor(private readonly file: string) {}

  spend(characters: number): void {
    this.characters += characters;
    const { cells, fileBytes } = WORKBOOK_LIMITS;
    if (++this.cells <= cells && this.characters <= fileBytes) return;
    throw tooLarge(this.file, {
      en: `it has more than ${cells} cells or ${fileBytes} characters`,
      ja: `セルの数が ${cells} 個、または文字数が ${fileBytes} 文字を超えています`,
    });
  }
}
