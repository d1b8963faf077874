import { childrenOf, encodeText, type Jobnet, walkUnits } from '@yakan/core-model';
import fc from 'fast-check';
import { codes, job, NIGHTLY, parse, unit, valid } from './definition.fixture.ts';
import { DEFINITION_LIMITS, readDefinition, readDefinitions } from './index.ts';

const read = (bytes: Uint8Array) => readDefinition(bytes, { file: 'test.def' });
const places = (text: string) => parse(text).diagnostics.map((d) => `${d.line}:${d.column} ${d.code}`);

describe('reading a definition', () => {
  it('knows strings and values from comments and braces', () => {
    const { units, ...rest } = parse(NIGHTLY);
    expect(rest).toEqual({ diagnostics: [], unitCount: 4, relationCount: 1 });
    expect([...walkUnits(units[0]!, '/売上')]).toMatchObject([
      { unit: { comment: '①髙ソ表ボマ "日次" #1', source: { owner: 'jp1admin' } } },
      { unit: { schedule: { rules: [{ startDate: { counting: 'open', day: 1 } }] } } },
      { unit: { command: { text: 'cat /in/*.csv; { echo 能; }\necho */ done' } } },
      { path: '/売上/日次/集計表' },
    ]);
  });

  it.each([
    ['CRLF', NIGHTLY.replaceAll('\n', '\r\n')],
    ['CR', NIGHTLY.replaceAll('\n', '\r')],
    ['no last newline', NIGHTLY.trimEnd()],
    ['a DOS end-of-file mark', `${NIGHTLY}\x1a`],
    ['full-width spaces', NIGHTLY.replaceAll('\t', '\u3000')],
    ['no-break spaces', NIGHTLY.replaceAll('\t', '\u00a0').replaceAll(';\n', '\u00a0;\n')],
    ['few line breaks', NIGHTLY.replace(/\n\t+/g, '')],
  ])('gives the same units with %s', (_, text) => {
    expect(parse(text)).toEqual(parse(NIGHTLY));
  });

  it.each(['utf-8', 'cp932', 'euc-jp', 'utf-16le', 'utf-16be'] as const)('detects %s', (encoding) => {
    expect(read(encodeText(NIGHTLY.replaceAll('\n', '\r\n'), encoding))).toEqual(parse(NIGHTLY));
  });

  it('ignores blanks and line breaks around separators', () => {
    const net = valid(
      unit('n', 'n', 'ar = ( f = a ,\n t = b , seq ) ; st=1, 8:5; cy=( 2 , d );', job('a'), job('b')),
    );
    expect(net).toMatchObject({
      relations: [{ from: 'a', to: 'b' }],
      schedule: { rules: [{ startTime: { minutes: 485 }, cycle: { every: 2 } }] },
    });
  });

  it('reads files as siblings, and blames the file that repeats a name', () => {
    const { unitCount, diagnostics } = readDefinitions([
      { file: 'a.def', content: unit('a', 'g') },
      { file: 'b.def', content: unit('b', 'g') + unit('a', 'n') },
    ]);
    expect(unitCount).toBe(3);
    expect(diagnostics).toMatchObject([{ file: 'b.def', line: 6, code: 'duplicate-unit' }]);
  });
});

describe('a faulty file', () => {
  it('gets a diagnostic with its place, its line and a hint', () => {
    expect(parse('unit=𠮷;\n{\n\tty=n;cm="𠮷";cy=1,9,y;\n}').diagnostics).toEqual([
      {
        file: 'test.def',
        line: 3,
        column: 14,
        severity: 'error',
        code: 'bad-cycle',
        message: { en: 'cy=1,9,y is not valid.', ja: 'cy=1,9,y の値が正しくありません。' },
        hint: { en: expect.stringContaining('cy=1,(1,w);'), ja: expect.stringContaining('括弧') },
        sourceLine: '\tty=n;cm="𠮷";cy=1,9,y;',
      },
    ]);
  });

  it.each([
    ['unit=a;\n{\nty=n\nrg=0;\n}', ['3:5 missing-semicolon', '4:1 bad-value']],
    ['unit=a\n{\nty=n;rg=0;}', ['1:7 missing-semicolon', '3:6 bad-value']],
    ['unit=a;{ty=n}', ['1:13 missing-semicolon']],
    ['unit=a;{ty=n;\ncm="x;\nex="@SYSTEM";\nrg=0;}', ['2:4 unclosed-quote', '4:1 bad-value']],
    ['unit=a;{ty=n;\ncm="x#";\n}', ['2:4 unclosed-quote']],
    ['unit=a;\nty=n;rg=0;}', ['1:1 missing-brace', '2:6 bad-value']],
    ['unit=a;{ty=n;', ['1:1 missing-brace']],
    ['unit=a;{ty=n;}}\nrg=1;', ['1:15 unexpected-text', '2:1 unexpected-text']],
    ['unit=a;{ty=n;\n# note\nrg=0;}', ['2:1 unexpected-text', '3:1 bad-value']],
    ['unit=a;{ty=n;}/* note', ['1:15 unclosed-comment']],
    ['unit=a,,,,x;{ty=n;}', ['1:1 bad-header']],
    ['unit=a;{}', ['1:1 missing-type']],
    ['/* nothing */', ['1:1 no-units']],
    ['unit=a;{ty=n;}\n/* \0 */', ['2:4 nul-character']],
  ])('reports each fault of %j once, and goes on', (text, expected) => {
    expect(places(text)).toEqual(expected);
  });

  it('counts statements whether or not they are valid', () => {
    expect(parse('unit=;{ar=x;cm="unit=a;ar=b;";/* ar=c; */unit=b;{}}ar=y;')).toMatchObject({
      unitCount: 2,
      relationCount: 2,
    });
  });

  it('says where its bytes are invalid', () => {
    const bytes = Buffer.concat([
      Buffer.from('unit=日次;\r\n{ty=n;cm="売'),
      Buffer.of(0xff),
      Buffer.from('";}'),
    ]);
    expect(read(bytes).diagnostics).toMatchObject([{ code: 'bad-encoding', line: 2, column: 12 }]);
  });

  it('admits to a guess of the encoding, unless it is told', () => {
    const bytes = encodeText(unit('集計', 'n'), 'euc-jp');
    expect(read(bytes)).toMatchObject({
      units: [{ name: '集計' }],
      diagnostics: [{ code: 'ambiguous-encoding' }],
    });
    expect(readDefinition(bytes, { file: 'a', encoding: 'euc-jp' }).diagnostics).toEqual([]);
  });
});

describe('limits', () => {
  it('refuses a file that is too large', () => {
    expect(read(new Uint8Array(DEFINITION_LIMITS.fileBytes + 1)).diagnostics).toMatchObject([
      { code: 'file-too-large' },
    ]);
  });

  it('refuses too many units', () => {
    expect(codes('unit=a;{}'.repeat(DEFINITION_LIMITS.units + 1))).toEqual(['file-too-large']);
  });

  it('allows 30 levels and no more', () => {
    const nested = (levels: number): string => unit('n', 'n', '', levels > 1 ? nested(levels - 1) : job('j'));
    expect(codes(nested(30))).toEqual([]);
    expect(codes(nested(35))).toEqual(['too-deep']);
    expect(codes('unit=a;{ty=g;'.repeat(100_000))).toEqual(['too-deep']);
  });

  it('gives up on what is no definition', () => {
    expect(codes('a=#"\n'.repeat(100_000)).at(-1)).toBe('too-many-errors');
    expect(codes('x\0\n'.repeat(1000))).toHaveLength(20);
  });

  it('reads a chain of 10,000 jobs, and finds the loop that closes it', () => {
    const names = Array.from({ length: 10_000 }, (_, index) => `j${index}`);
    const relations = names.map((name, index) => `ar=(f=${name},t=j${(index + 1) % names.length});`);
    const { units, diagnostics } = parse(
      unit('net', 'n', relations.join('\n'), ...names.map((name) => job(name))),
    );
    expect(childrenOf(units[0]!)).toHaveLength(10_000);
    expect((units[0] as Jobnet).relations).toHaveLength(10_000);
    expect(diagnostics).toMatchObject([{ code: 'relation-cycle', sourceLine: 'ar=(f=j9999,t=j0);' }]);
  });
});

describe('any input', () => {
  const expectPlaced = (text: string): void => {
    const lines = text.split(/\r\n?|\n/);
    for (const { line, column } of parse(text).diagnostics) {
      expect(column).toBeLessThanOrEqual(lines[line - 1]!.length + 1);
    }
  };
  const piece = fc.constantFrom(
    ...'{}";#=,:()\n\r\0 \ud800',
    '/*',
    '*/',
    'unit=',
    'ty=',
    'ar=(f=',
    'sd=',
    '__proto__',
  );

  it('is survived when it is a damaged definition', () => {
    const damage = fc.array(fc.tuple(fc.nat(NIGHTLY.length), fc.nat(8), piece), {
      minLength: 1,
      maxLength: 6,
    });
    const apply = (text: string, [at, cut, put]: [number, number, string]) =>
      text.slice(0, at) + put + text.slice(at + cut);
    fc.assert(
      fc.property(damage, (edits) => expectPlaced(edits.reduce(apply, NIGHTLY))),
      { seed: 1, numRuns: 500 },
    );
  });

  it('is refused when it is noise', () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 200 }), (bytes) =>
        read(bytes).diagnostics.some(({ severity }) => severity === 'error'),
      ),
      { seed: 2, numRuns: 300 },
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 60, size: 'max' }), (pieces) => expectPlaced(pieces.join(''))),
      { seed: 3, numRuns: 300 },
    );
  });
});
