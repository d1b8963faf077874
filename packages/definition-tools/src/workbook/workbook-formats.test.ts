import { decodeTextFile } from '@yakan/core-model';
import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { readCsv, writeCsv } from './csv.ts';
import type { ExportedColumn } from './export-workbook.ts';
import { readWorkbook } from './read-workbook.ts';
import type { Sheet } from './sheet.ts';
import { readXlsx } from './xlsx/read-xlsx.ts';
import { writeXlsx } from './xlsx/write-xlsx.ts';

const column = (cells: string[]): ExportedColumn[] => [{ heading: 'Unit name', cells, literal: true }];
const textsOf = ({ rows }: Sheet) =>
  rows.slice(1).map(({ cells }) => [...cells.values()].map((cell) => cell.kind === 'text' && cell.text)[0]);

const TEXTS = fc
  .sample(
    fc.array(
      fc.constantFrom(
        ...Array.from('=+-@\'"\t\n ,;01a<&＝髙😀\x1b\x85\ufffd\uffff_'),
        '_x0041_',
        'x0041',
        'true',
      ),
      { maxLength: 5 },
    ),
    { seed: 10, numRuns: 2000 },
  )
  .map((parts) => parts.join(''))
  .filter((text) => text.trim() !== '');

function xlsx(rows: string, { after = '', book = '', strings = '' } = {}) {
  const link = (type: string, target: string) =>
    `<Relationship Id="${type}" Type="x/${type}" Target="${target}"/>`;
  const styles = [0, 14, 46, 164, 165, 166].map((id) => `<xf numFmtId="${id}"/>`).join('');
  const formats = ['[$-411]yyyy&quot;年&quot;m&quot;月&quot;', '000', '[Red]0&quot; days&quot;']
    .map((code, at) => `<numFmt numFmtId="${164 + at}" formatCode="${code}"/>`)
    .join('');
  const parts = {
    '_rels/.rels': `<Relationships>${link('officeDocument', 'xl/book.xml')}</Relationships>`,
    'xl/_rels/book.xml.rels': `<Relationships>${link('worksheet', '/xl/s.xml')}${link('styles', 'f.xml')}${link('sharedStrings', 't.xml')}</Relationships>`,
    'xl/book.xml': `<x:workbook>${book}<x:sheets><x:sheet name="S" r:id="worksheet"/></x:sheets></x:workbook>`,
    'xl/f.xml': `<styleSheet><numFmts>${formats}</numFmts><cellXfs>${styles}</cellXfs></styleSheet>`,
    'xl/t.xml': `<sst>${strings}</sst>`,
    'xl/s.xml': `<worksheet><sheetData>${rows}</sheetData>${after}</worksheet>`,
  };
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]))),
  );
}

const row = (...cells: string[]) =>
  `<row>${cells.map((cell) => (cell.startsWith('<') ? cell : `<c t="inlineStr"><is><t>${cell}</t></is></c>`)).join('')}</row>`;
const value = (text: number | string, attributes = '') => `<c ${attributes}><v>${text}</v></c>`;
const read = (bytes: Buffer) => readWorkbook('b.xlsx', bytes, {});

describe('CSV', () => {
  it('gives every text back, and starts no cell as a formula does', () => {
    const file = decodeTextFile('b.csv', writeCsv(column(TEXTS)));
    expect(textsOf(readCsv(file))).toEqual(TEXTS);
    expect(file.text).not.toMatch(/\r\n"?\s*[=+\-@＝]/);
  });

  it('guards what Excel would retype, and leaves alone an apostrophe that is no guard', () => {
    const text = Buffer.from(writeCsv(column(['007', '1-2', 'Mar-1', '1E3', 'true', 'job1']))).toString();
    expect(text).toBe("\ufeff\"Unit name\"\r\n'007\r\n'1-2\r\n'Mar-1\r\n'1E3\r\n'true\r\njob1\r\n");
    expect(textsOf(readCsv({ file: 'b.csv', text: "prm\n'a b'" }))).toEqual(["'a b'"]);
  });

  it('takes the separator from the headings, and refuses a name that became a date', async () => {
    const { text, diagnostics } = await read(
      Buffer.from('a, b\nUnit name; Unit type; cm\ng; g; "x,y"\n1月2日;g\n2-Jan;g'),
    );
    expect(text).toContain('cm="x,y";');
    expect(diagnostics.map(({ cell }) => cell)).toEqual(['A4', 'A5']);
  });
});

describe('.xlsx', () => {
  it('gives every text back, and has no formula', async () => {
    const bytes = await writeXlsx(column(TEXTS), 'en');
    expect(textsOf((await readXlsx('b.xlsx', bytes))[0]!)).toEqual(TEXTS);
    expect(strFromU8(unzipSync(bytes)['xl/worksheets/sheet1.xml']!)).not.toMatch(/<f[ >]/);
  });

  // prettier-ignore
  it('reads rich text, results of formulas, merged cells, and dates from 1904', async () => {
    const { text, diagnostics } = await read(xlsx(
      row('Unit name', 'Unit type', 'Start year/month', 'Start day', 'Start time', 'ed', 'rg', 'cm') +
        row(value(0, 't="s"'), 'n', value(45046, 's="3"'), value(5), value(1.0625, 's="2"'), value(45047, 's="1"'), value(9, 's="5"'), '<c t="str"><f>A1</f><v>sum</v></c>') +
        row(value(7, 's="4"'), '', '', '', '', value('2027-06-01T00:00:00', 't="d"')),
      {
        book: '<workbookPr date1904="1"/>',
        strings: '<si><r><t>日</t></r><r><rPr><b/></rPr><t>次</t></r><rPh><t>ニチジ</t></rPh></si>',
        after: '<mergeCells><mergeCell ref="B2:B3"/><mergeCell ref="H2:I2"/></mergeCells>',
      },
    ));
    expect(diagnostics).toEqual([]);
    expect(text.replace(/\s/g, '')).toBe(
      'unit=日次,,,;{ty=n;cm="sum";sd=1,2027/05/5;st=1,25:30;ed=2027/05/02;rg=9;}unit=007,,,;{ty=n;ed=2027/06/01;}',
    );
  });

  it('refuses each cell whose typed value is lost', async () => {
    const cells = [
      '<c><f>A1</f></c>',
      value('#REF!', 't="e"'),
      value(1, 't="b"'),
      value(46024, 's="1"'),
      value(7),
    ];
    const { diagnostics } = await read(
      xlsx(row('Unit type', 'Unit name') + cells.map((cell) => row('g', cell)).join('')),
    );
    expect(diagnostics.map(({ cell }) => cell)).toEqual(['S!B2', 'S!B3', 'S!B4', 'S!B5', 'S!B6']);
  });

  it('refuses files that it cannot or must not unpack', async () => {
    const compound = Buffer.from('d0cf11e0a1b11ae1', 'hex');
    const bomb = xlsx(' '.repeat(5 * 2 ** 20));
    const lying = Buffer.from(bomb);
    lying.writeUInt32LE(100, lying.lastIndexOf('PK\x01\x02') + 24);
    const repeating = xlsx(row(value(0, 't="s"')).repeat(5000), {
      strings: `<si><t>${'x'.repeat(32_000)}</t></si>`,
    });
    const cases: [Buffer, RegExp][] = [
      [compound, /\.xls format/],
      [Buffer.concat([compound, Buffer.from('EncryptedPackage', 'utf16le')]), /encrypted/],
      [bomb, /200 times/],
      [lying, /damaged.*too many bytes/],
      [bomb.subarray(0, 300), /damaged/],
      [xlsx(row('&own;')), /damaged.*entity/],
      [repeating, /too large/],
    ];
    for (const [bytes, message] of cases) await expect(read(bytes)).rejects.toThrow(message);
  });
});
