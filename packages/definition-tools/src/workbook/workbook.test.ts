import { childrenOf, dayOf, type Language, UNIT_TYPES } from '@yakan/core-model';
import fc from 'fast-check';
import { job, NIGHTLY, parse, unit } from '../../../definition-parser/src/definition.fixture.ts';
import { quoteValue } from '../../../definition-parser/src/syntax/quoting.ts';
import { KEY_TABLE } from '../../../definition-parser/src/units/key-table.ts';
import { columnHeaded, COLUMNS, headingsOf } from './columns.ts';
import { exportWorkbook } from './export-workbook.ts';
import { KEY_HEADINGS } from './headings.ts';
import { importWorkbook } from './import-workbook.ts';
import type { Cell, Sheet } from './sheet.ts';
import { contentOf } from './workbook.fixture.ts';

type Rows = (string | Cell)[][];

function sheet(rows: Rows, name?: string): Sheet {
  const cells = (row: Rows[number]) =>
    row.flatMap((cell, at): [number, Cell][] =>
      cell === '' ? [] : [[at + 1, typeof cell === 'string' ? { kind: 'text', text: cell } : cell]],
    );
  const all = rows.map((row, at) => ({ number: at + 1, cells: new Map(cells(row)) }));
  return { name, rows: all.filter((row) => row.cells.size > 0) };
}

function read(...sheets: Sheet[]) {
  const { text, diagnostics, relocate } = importWorkbook('book', sheets);
  const parsed = parse(text);
  const all = [...diagnostics, ...(text === '' ? [] : parsed.diagnostics.map(relocate))];
  const faults = all.map(({ cell, code }) => `${cell} ${code}`).sort();
  return { units: parsed.units, faults, statements: text.split('\n').map((line) => line.trim()) };
}

function exported(text: string, language: Language = 'en') {
  const columns = exportWorkbook(parse(text).units, { language });
  const rows = columns[0]!.cells.map((_, row) => columns.map(({ cells }) => cells[row]!));
  const byHeading = Object.fromEntries(columns.map(({ heading, cells }) => [heading, cells]));
  return { rows: [columns.map(({ heading }) => heading), ...rows], byHeading };
}

function expectRoundTrip(text: string, language: Language = 'en') {
  const { text: back, diagnostics } = importWorkbook('book', [sheet(exported(text, language).rows)]);
  expect(diagnostics).toEqual([]);
  expect(parse(back).units.map(contentOf)).toEqual(parse(text).units.map(contentOf));
}

const HEAD = ['Unit name', 'Upper unit', 'Unit type'];
const number = (value: number, digits?: number): Cell => ({ kind: 'number', value, digits });
const moment = (days: number, dayZero = dayOf(1899, 12, 30)): Cell => ({ kind: 'moment', days, dayZero });

describe('headings', () => {
  it('each name one column, and only keys that exist have one', () => {
    for (const column of COLUMNS)
      for (const heading of headingsOf(column))
        expect([heading, columnHeaded(heading)]).toEqual([heading, column]);
    expect(COLUMNS).toEqual(expect.arrayContaining(Object.keys(KEY_HEADINGS)));
  });

  // prettier-ignore
  it('are found below titles, in several rows and in any order', () => {
    const { statements, faults } = read(sheet([
      ['Night batch'], [],
      ['No.', 'Unit type', 'Section', 'ＵＮＩＴ　ＮＡＭＥ', 'Complete name of\nupper unit', 'Position information', '', 'Size', '', 'Start day', '', '', 'Start time', 'Type', '# who'],
      ['', '', '', '', '', 'Row', 'Column', 'Rows', 'Columns', 'Type', 'Start year/month', 'Start day'],
      ['1', 'n', 'Batch', 'net', '', '', '', '８', '10', 'Absolute day\nOpen day', '2009/7\n2009/7', '15\nLast', '09:00\n１８：００', '', 'me'],
      [], ['', '', 'Batch'], ['No.', 'Unit type', 'Section', 'Unit name'],
      ['2', 'ｔｍｗｊ', 'Batch', 'wait', '/net', '3', '5', '', '', '', '', '', '', 'Recovery'],
    ]));
    expect(faults).toEqual([]);
    expect(statements.slice(2, 9)).toEqual([
      'ty=n;', 'sz=10x8;', 'el=wait,rtmwj,+720+240;', 'sd=1,2009/7/15;', 'sd=2,2009/7/*b;', 'st=1,09:00;', 'st=2,18:00;',
    ]);
  });
});

describe('import', () => {
  it('nests rows in any order and over several sheets, and makes relations', () => {
    const head = ['ユニット名', '上位ユニット完全名', 'ユニット種別', '先行ユニット名', '接続種別'];
    const { statements, faults } = read(
      sheet([['表紙']], 'cover'),
      sheet(
        [head, ['e', '/g/n', 'orj', 'c\r\nd', 'seq\r\nSEQ'], ['c', '/g/n/', 'tmwj'], ['d', '/g/n', 'tmwj']],
        'jobs',
      ),
      sheet([head, ['n', '/g', 'n'], ['g', '/', 'g']], 'nets'),
      { ...sheet([head, ['old', '/', 'g']], 'old'), hidden: true },
    );
    expect(faults).toEqual(['cover!A1 skipped-sheet', 'old!A1 skipped-sheet']);
    expect(statements.filter((line) => /^(unit|ar)=/.test(line)).join('')).toBe(
      'unit=g,,,;unit=n,,,;ar=(f=c,t=e,seq);ar=(f=d,t=e,seq);unit=e,,,;unit=c,,,;unit=d,,,;',
    );
  });

  it('makes a passing-information job from its two columns, and exports it to them', () => {
    const { units, faults, statements } = read(
      sheet([
        [...HEAD, 'Custom type', 'Input regular expression', 'Output macro variable'],
        ['n', '', 'n'],
        ['p', '/n', 'cpj', 'AJSVAR', 'A(.*)\n B(.*)', '?AJS2A?\n ?AJS2 B?'],
      ]),
    );
    expect(faults).toEqual([]);
    const extractions = [
      { macro: 'AJS2A', pattern: 'A(.*)' },
      { macro: 'AJS2B', pattern: ' B(.*)' },
    ];
    expect(childrenOf(units[0]!)[0]).toMatchObject({ kind: 'passing-information-job', extractions });
    expect(exported(statements.join('\n')).byHeading['Output macro variable']).toEqual([
      '',
      '?AJS2A?\n?AJS2B?',
    ]);
    expectRoundTrip(statements.join('\n'));
  });

  // prettier-ignore
  it.each<[string, string, string | Cell, string | undefined]>([
    ['n', 'st', moment(0.375), 'st=1,09:00;'], ['n', 'st', moment(25.5 / 24), 'st=1,25:30;'],
    ['n', 'st', moment(1, dayOf(1904, 1, 1)), 'st=1,24:00;'], ['n', 'sy', moment(0.3333333333), 'sy=1,08:00;'],
    ['n', 'st', '25:30:00', 'st=1,25:30;'], ['n', 'st', '12:05:00 AM', 'st=1,0:05;'], ['n', 'st', '9:00 PM', 'st=1,21:00;'],
    ['n', 'st', number(1.3), undefined], ['n', 'st', moment(46508.5), undefined], ['n', 'st', moment(0.37501), undefined],
    ['n', 'ed', moment(46508), 'ed=2027/05/01;'], ['n', 'ed', moment(45046, dayOf(1904, 1, 1)), 'ed=2027/05/01;'],
    ['n', 'ed', '２０２７年５月１日', 'ed=2027/5/1;'], ['n', 'ed', number(20270501), 'ed=2027/05/01;'],
    ['n', 'ed', number(46508), undefined], ['n', 'ed', '5/1/2027', undefined],
    ['n', 'cy', '2週', 'cy=1,(2,w);'], ['n', 'rg', number(30), 'rg=30;'], ['n', 'mp', 'Yes', 'mp=y;'], ['n', 'rg', '3.0', 'rg=3;'],
    ['n', 'sd', '月曜:最終', 'sd=1,mo:b;'], ['n', 'sd', moment(46508), 'sd=1,2027/05/01;'], ['n', 'sd', 'Last-2', 'sd=1,b-2;'],
    ['g', 'cl', '日曜日\n\n2027-05-03', 'cl=2027/05/03;'], ['g', 'stt', moment(0.25), 'stt=06:00;'],
    ['n', 'cm', number(7, 3), 'cm="007";'], ['n', 'cm', number(7), undefined], ['n', 'cm', moment(46024), undefined],
    ['n', 'cm', ' ＡＢ"\n#', 'cm=" ＡＢ#"##";'], ['evsj', 'evsid', number(1000), undefined],
    ['n', 'rg', '1;ha=y', undefined], ['n', 'Owner', 'a;ty=g', undefined], ['n', 'Other definition information', '}unit=x;{', undefined],
  ])('reads or refuses a cell: %s %s %j', (type, heading, cell, statement) => {
    const { statements, faults } = read(sheet([[...HEAD, heading], ['x', '', type, cell]]));
    if (statement === undefined) expect(faults).toContainEqual(expect.stringMatching(/^D2 bad-/));
    else expect([statements, faults]).toEqual([expect.arrayContaining([statement]), []]);
  });

  // prettier-ignore
  it('reports every fault at its cell', () => {
    const { faults } = read(sheet([
      [...HEAD, 'Previous', 'Relation type', 'Row', 'Column', 'te', 'tho', 'Colour', 'Section', 'Comment', 'cm'],
      ['n', '', 'n', '', '', '', '', '', '', 'red', 'Batch', 'one', 'two', 'stray'],
      [moment(46024), '/n', 'j', '', '', '', '', 'true', '', '', 'Batch'],
      ['a', '/n', 'j', 'nobody', '', '1', '', 'one\ntwo', 'many', '', 'Change'],
      ['b', '/m', 'j', '', 'seq', '', '', 'true', '', '', 'Batch'],
      ['c', '/n', '', 'a', 'next', '0', '1'],
      ['', '/n', 'j', '', '', '', '', 'true'],
    ]));
    expect(faults).toEqual([
      'A3 bad-cell', 'A7 bad-cell', 'B5 bad-containment', 'C6 bad-cell', 'D4 relation-missing-unit', 'E5 bad-cell', 'E6 bad-cell',
      'F4 bad-cell', 'F6 bad-cell', 'I4 bad-value', 'J1 unknown-column', 'K4 bad-cell', 'K6 incomplete-unit',
      'M1 unknown-column', 'N1 unknown-column',
    ]);
  });

  it('stops after 1,000 errors, and says at which row', () => {
    const withNameless = (count: number) =>
      read(sheet([HEAD, ...Array(count).fill(['', '/', 'g']), ['last', '/', 'g']]));
    expect(withNameless(999).units).toHaveLength(1);
    const { units, faults } = withNameless(5000);
    expect(units).toEqual([]);
    expect(faults).toHaveLength(1001);
    expect(faults).toContain('A1002 too-many-errors');
  });

  it('says when the units belong in one that has no row, and when there are none', () => {
    const rows = [
      [...HEAD, 'Previous'],
      ['a', '/g/n', 'n'],
      ['b', '/g/n', 'n', 'a'],
    ];
    expect(read(sheet(rows)).faults).toEqual(['B2 missing-reference', 'D3 bad-relation']);
    expect(read(sheet([HEAD])).faults).toEqual(['A1 bad-workbook']);
  });
});

describe('export, then import', () => {
  it('puts rules, relations and positions into their columns', () => {
    expect(exported(NIGHTLY, 'ja').byHeading).toMatchObject({
      上位ユニット完全名: ['/', '/売上', '/売上/日次', '/売上/日次'],
      先行ユニット名: ['', '', '', '抽出'],
      '位置情報: 列': ['', '', '1', '2'],
      '開始日: 種別': ['', '運用日', '', ''],
      開始年月: ['', '2027/05', '', ''],
    });
    expect(exported(NIGHTLY).byHeading['Other definition information']).toBeUndefined();
    expectRoundTrip(NIGHTLY, 'ja');
  });

  it('keeps the order of keys of which the later counts', () => {
    const text = unit('g', 'g', 'cl=su;op=su;', unit('n', 'n', 'ni=-20;pr=5;', job('j')));
    expect(read(sheet(exported(text).rows)).statements.join('')).toMatch(/cl=su;op=su;.*ni=-20;pr=5;/);
  });

  it('spreads what is too long for a cell over several', () => {
    const dates = Array.from({ length: 4000 }, (_, at) => `cl=${2000 + (at % 900)}/01/1${at % 10};`);
    const text = unit('g', 'g', `${dates.join('')}zz="x${'😀'.repeat(20_000)}";`);
    const { rows } = exported(text);
    expect(rows[0]).toContain('Closed day (continued)');
    expect(rows.flat().filter((cell) => cell.length > 32_767 || /\p{Cs}/u.test(cell))).toEqual([]);
    expectRoundTrip(text);
  });

  it('loses nothing of any unit', () => {
    const pieces = fc.constantFrom(...Array.from('a1 \n"#;=,\'{}０髙'), '/*');
    const text = fc.array(pieces, { maxLength: 6 }).map((parts) => quoteValue(parts.join('')));
    // prettier-ignore
    const odd = fc.constantFrom(
      '', 'x', '2', '0,ud', 'en', '3,2027/5/@b-2', '2,+mo:b', '12/su:2', '4,be,,5', '2,da,3,4', '144,+30:00', '2,(1,w)', 'su', '20×9', '１',
    );
    const parameterOf = (keys: typeof KEY_TABLE) =>
      fc
        .constantFrom(...keys)
        .chain((key) =>
          fc
            .oneof(fc.constant(key.syntax.example), key.syntax.quoted ? text : odd)
            .map((value) => `${key.name}=${value};`),
        );
    const others = KEY_TABLE.filter(({ name }) => name !== 'ty');
    const parameters = (kind: string) =>
      fc
        .array(
          fc.oneof(
            {
              weight: 6,
              arbitrary: parameterOf(others.filter(({ kinds }) => kinds.some((each) => each === kind))),
            },
            parameterOf(others),
            text.map((value) => `unheard=${value};`),
          ),
          { maxLength: 12 },
        )
        .map((all) => all.join('\n'));
    const leaf = fc.oneof(
      ...Object.entries(UNIT_TYPES).map(([kind, row]) =>
        fc.tuple(
          fc.constantFrom(row.normal[0], ...('recovery' in row ? [row.recovery[0]] : [])),
          parameters(kind),
        ),
      ),
    );
    const link = fc
      .tuple(fc.nat(4), fc.nat(4), fc.constantFrom('', ',seq', ',con'))
      .map(([from, to, kind]) => `ar=(f=u${from},t=u${to}${kind});`);
    const place = fc.constantFrom('+0+0', '+80+48', '+400 +144', '+81+48');
    const definition = fc
      .tuple(
        parameters('job-group'),
        parameters('jobnet'),
        fc.array(link),
        fc.array(fc.tuple(leaf, place), { maxLength: 4 }),
      )
      .map(([ofGroup, ofNet, links, leaves]) => {
        const elements = leaves.map(([[type], at], n) => `el=u${n},${type},${at};`);
        const children = leaves.map(([[type, own]], n) => unit(`u${n}`, type, own));
        const body = [...elements, ...links, ofNet, ...children].join('\n');
        return unit('群', 'g', ofGroup, `unit=007,4000,owner,res;\n{\nty=n;\n${body}}\n`);
      });
    fc.assert(fc.property(definition, fc.constantFrom<Language>('en', 'ja'), expectRoundTrip), {
      seed: 10,
      numRuns: 200,
    });
  });
});
