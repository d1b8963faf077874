import { parse, unit } from '../definition.fixture.ts';

const warnings = (type: string, ...lines: string[]) =>
  parse(unit('net', 'n', '', unit('x', type, lines.join('\n')))).diagnostics.filter(
    ({ code }) => code === 'bad-pattern',
  );

it.each([
  ['evwj', 'evwfr=A:"(fine";', String.raw`evwfr=B:"\(a\)\1";`],
  ['evwj', 'evusr="?AJS2OPEN?]";', 'evwms="[a";'],
  ['lfwj', 'lftpd="fine";', 'lftpd="a":!"[b";'],
  ['cpj', 'cty="AJSVAR";prm="-o N";', 'env="AJS2SO_RE_N=(a";'],
])('warns at the line of the bad pattern of a %s', (type, good, bad) => {
  expect(warnings(type, good, bad)).toMatchObject([{ severity: 'warning', sourceLine: bad }]);
});

it('says when the extended dialect would take the pattern', () => {
  expect(warnings('evwj', String.raw`evwms="\(code";`)[0]?.hint?.en).toContain('YAKAN_REGEXP');
});

it.each([
  ['basic', String.raw`evwms="\(code";`],
  ['extended', 'evdet="(code";'],
] as const)('judges by the %s dialect where the site has chosen it', (patternDialect, sourceLine) => {
  const job = unit('x', 'evwj', [String.raw`evwms="\(code";`, 'evdet="(code";'].join('\n'));
  const { diagnostics } = parse(unit('net', 'n', '', job), { patternDialect });
  expect(diagnostics.filter(({ code }) => code === 'bad-pattern')).toMatchObject([{ sourceLine }]);
});
