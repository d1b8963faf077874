import { posix } from 'node:path';
import { dayOf, errorText, YakanError } from '@yakan/core-model';
import type { Sheet } from '../sheet.ts';
import { CellBudget, unreadable } from '../workbook-limits.ts';
import { readNumberFormats } from './number-formats.ts';
import { isShownText, readRows } from './read-rows.ts';
import { XlsxParts } from './xlsx-parts.ts';
import { unescapeCellText } from './xlsx-text.ts';

interface Link {
  readonly id: string | undefined;
  /** The last word of the relationship's type, which is the same in the strict and the transitional format. */
  readonly type: string;
  readonly part: string;
}

/** Excel counts a 29 February 1900, so its later days are counted from the 30th and not the 31st. */
const DAY_ZERO = { 1900: dayOf(1899, 12, 30), 1904: dayOf(1904, 1, 1) };

/** The worksheets of an .xlsx or .xlsm file. Macros, links and drawings are never opened. */
export async function readXlsx(file: string, bytes: Buffer): Promise<Sheet[]> {
  try {
    return await readSheets(await XlsxParts.open(file, bytes), new CellBudget(file));
  } catch (error) {
    if (error instanceof YakanError) throw error;
    const cause = errorText(error)
      .replace(/\p{Cc}/gu, '?')
      .slice(0, 200);
    throw unreadable(
      file,
      {
        en: `It is damaged, or is no .xlsx file (${cause}).`,
        ja: `壊れているか、.xlsx 形式ではありません (${cause})。`,
      },
      {
        en: 'Open it in Excel and save it as .xlsx.',
        ja: 'Excel で開き、.xlsx 形式で保存し直してください。',
      },
    );
  }
}

async function readSheets(parts: XlsxParts, budget: CellBudget): Promise<Sheet[]> {
  const main = (await linksOf(parts, '')).find(({ type }) => type === 'officeDocument')?.part;
  if (main?.endsWith('.xml') !== true) throw new Error('it holds no workbook in XML');
  const listed: { id?: string; name: string; hidden: boolean }[] = [];
  let dayZero = DAY_ZERO[1900];
  await parts.read(main, {
    open(element, { id, name = '', state = 'visible', date1904 }) {
      if (element === 'sheet') listed.push({ id, name: unescapeCellText(name), hidden: state !== 'visible' });
      if (element === 'workbookPr' && (date1904 === '1' || date1904 === 'true')) dayZero = DAY_ZERO[1904];
    },
  });

  const links = await linksOf(parts, main);
  const [styles, shared] = ['styles', 'sharedStrings'].map((wanted) =>
    links.find(({ type }) => type === wanted),
  );
  const book = {
    dayZero,
    budget,
    formats: styles ? await readNumberFormats(parts, styles.part) : [],
    strings: shared && parts.has(shared.part) ? await readStrings(parts, shared.part) : [],
  };
  const byId = new Map(links.map((link) => [link.id, link]));
  const sheets: Sheet[] = [];
  for (const { id, name, hidden } of listed) {
    const link = byId.get(id);
    if (!link) throw new Error(`the sheet ${name} is missing`);
    if (link.type === 'worksheet')
      sheets.push({ name, hidden, rows: await readRows(parts, link.part, book) });
  }
  return sheets;
}

async function linksOf(parts: XlsxParts, part: string): Promise<Link[]> {
  const folder = posix.dirname(part);
  const links: Link[] = [];
  await parts.read(posix.join(folder, '_rels', `${posix.basename(part)}.rels`), {
    open(element, { Id: id, Type: type = '', Target: target = '' }) {
      if (element !== 'Relationship') return;
      links.push({ id, type: posix.basename(type), part: posix.resolve('/', folder, target).slice(1) });
    },
  });
  return links;
}

async function readStrings(parts: XlsxParts, part: string): Promise<string[]> {
  const strings: string[] = [];
  let current = '';
  await parts.read(part, {
    text(text, path) {
      if (isShownText(path)) current += text;
    },
    close(element) {
      if (element !== 'si') return;
      strings.push(unescapeCellText(current));
      current = '';
    },
  });
  return strings;
}
