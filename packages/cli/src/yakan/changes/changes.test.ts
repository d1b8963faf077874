import { encodeText } from '@yakan/core-model';
import { formatDefinition, printUnit, SiteMapping, syntaxErrors } from '@yakan/definition-parser';
import fc from 'fast-check';
import { job, NIGHTLY, parse, unit, valid } from '../../../../definition-parser/src/definition.fixture.ts';
import { drawMermaid } from '../../../../definition-tools/src/diagram/mermaid.ts';
import { drawSvg } from '../../../../definition-tools/src/diagram/svg.ts';
import { formatBytes } from './format-files.ts';
import { readMappingRules } from './mapping-file.ts';

describe('formatting', () => {
  it('keeps comments where they were, and one empty line', () => {
    expect(
      formatDefinition(
        '/* a */\n\n\nunit=n; /* b */\n{ ty = n ;\n\n\n/* c\n d */\n  cm="/* e */"; /* f */ }',
      ),
    ).toBe('/* a */\n\nunit=n,,,; /* b */\n{\n\tty=n;\n\n\t/* c\n d */\n\tcm="/* e */"; /* f */\n}\n');
  });

  it('never changes what is defined or commented, and is done after once', () => {
    const statements = [
      ...[
        'unit= 売上 ,,me;',
        '{',
        'ty=n;',
        'sd=2027/05/*1;',
        'ar=(f=a,\n t=b);',
        'zz=;',
        'unit=a;',
        '{',
        'ty =j;',
      ],
      ...['te="x; }\n\n  /* #"y#" */";', '}', 'cm=\n"late";', '}'],
    ];
    const filler = fc.array(
      fc.constantFrom(' ', '\t', '\n', '\n\n', '\u3000', '/* one */', '/* two;\n } "*/', '/**/'),
      { maxLength: 4 },
    );
    const meaning = (text: string) => parse(text).units.map((each) => printUnit(each));
    const comments = (text: string) => text.match(/\/\*( one | two;\n \} "|)\*\//g);
    fc.assert(
      fc.property(fc.array(filler, { minLength: 14, maxLength: 14 }), (gaps) => {
        const text = gaps.map((gap, at) => gap.join('') + (statements[at] ?? '')).join('');
        const formatted = formatDefinition(text);
        expect([text, formatted].flatMap((each) => syntaxErrors('a.def', each))).toEqual([]);
        expect(meaning(formatted)).toEqual(meaning(text));
        expect(comments(formatted)).toEqual(comments(text));
        expect(formatDefinition(formatted)).toBe(formatted);
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  it.each([
    ['cp932', '', '\r\n'],
    ['utf-8', '\ufeff', '\r\n'],
    ['utf-8', '', '\n'],
    ['utf-16be', '', '\n'],
  ] as const)('keeps %s, its mark and its line ends', (encoding, mark, end) => {
    const bytes = (text: string) => Buffer.from(encodeText(mark + text.replaceAll('\n', end), encoding));
    expect(bytes(NIGHTLY).equals(formatBytes('a.def', bytes(NIGHTLY.replaceAll('\t', ' '))))).toBe(true);
  });
});

describe('a mapping', () => {
  const rules = (text: string, reverse = false) => readMappingRules({ file: 'a.map', text }, reverse);
  const SITE =
    '# site\nagent t1 p1\nagent p1 t1\nuser\u3000dev  ops # who\npath /test/ /prod\npath /test/tmp "/var/my tmp"\n';

  it.each([
    ['ex="t1";da=p1;ex="t10";', 'ex="p1";da="t1";ex="t10";'],
    ['unit=dev,,dev,dev; un="dev"; te="dev t1";', 'unit=dev,,ops,dev; un="ops"; te="dev t1";'],
    [
      'sc=/test/a;wkp="/test";so="/test/tmp/o";se="/test/tmp2";',
      'sc="/prod/a";wkp="/prod";so="/var/my tmp/o";se="/prod/tmp2";',
    ],
    [
      'te="/test/a #"/test/b#" >/test/c";env="P=/test:/test/d";',
      'te="/prod/a #"/prod/b#" >/prod/c";env="P=/prod:/prod/d";',
    ],
    ['evtmc=n:"/test/e"; zz="/test";', 'evtmc=n:"/prod/e"; zz="/prod";'],
  ])('rewrites %s', (before, after) => expect(new SiteMapping(rules(SITE)).rewrite(before)).toBe(after));

  it('leaves longer names, inner parts, unit names and comments', () => {
    const text =
      'te="/testing /test.d /srv/test $H/test #"$H#"/test http://test/";eun=/test/a;jc="/test";cm="/test"; /* /test */';
    const mapping = new SiteMapping(rules(SITE));
    expect(mapping.rewrite(text)).toBe(text);
    expect(mapping.unusedRules().map(({ line }) => line)).toEqual([2, 3, 4, 5, 6]);
  });

  it('is reversed only if that is unambiguous', () => {
    expect(new SiteMapping(rules(SITE, true)).rewrite('so="/var/my tmp/o";un="ops";')).toBe(
      'so="/test/tmp/o";un="dev";',
    );
    expect(rules('path /a /x\npath /a/b /x/b', true)).toHaveLength(2);
    expect(() => rules('agent a x\nagent b x', true)).toThrow('a.map:2: The mapping cannot be reversed');
    expect(() => rules('path /a /x\npath /b /x/y', true)).toThrow('cannot be reversed');
  });

  it.each(['host a b', 'agent a', 'agent a b c', 'path / /x', 'user a "b;c"', 'agent t1 x'])(
    'refuses %s with its line',
    (line) => {
      expect(() => rules(`agent t1 p1\n${line}`)).toThrow(/^a\.map:2: /);
    },
  );
});

describe('pictures', () => {
  const name = '<b>&`x`]_y';
  const net = valid(
    unit(
      'n',
      'n',
      `ar=(f=${name},t=end);`,
      job(name, 'cm="</text><script>";'),
      unit('end', 'n', '', job('a_b')),
    ),
  );

  it('write names and comments as text in SVG', () => {
    const svg = drawSvg(net, '/n', { depth: Infinity });
    expect(svg).toContain('>&#60;b&#62;&#38;`x`]_y</text>');
    expect(svg).not.toContain('<script');
    expect(svg).toContain('>a_b<');
    expect(drawSvg(net, '/n', { depth: 1 })).not.toContain('a_b');
  });

  it('and in Mermaid', () => {
    expect(
      drawMermaid(net, '/n', Infinity)
        .split('\n')
        .map((line) => line.trim()),
    ).toEqual([
      ...['flowchart LR', 'subgraph u0 ["n"]', 'direction LR', 'u1["#60;b#62;#38;#96;x#96;#93;#95;y"]'],
      ...['subgraph u2 ["end"]', 'direction LR', 'u3["a_b"]', 'end', 'u1 --> u2', 'end', ''],
    ]);
  });
});
