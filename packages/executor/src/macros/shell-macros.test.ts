import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { dialectOf } from '../launch/shells.ts';
import { ShellMacros, type Dialect } from './shell-macros.ts';

const folder = mkdtempSync(join(tmpdir(), 'yakan-macros-'));
writeFileSync(join(folder, 'a'), '');
afterAll(() => rmSync(folder, { recursive: true }));

const V = '?AJS2V?';
const HOSTILE = `x; touch ran 'q' "d" $(touch ran) \`touch ran\` a[$(touch ran)] $HOME * \\ 表\nEOF\ntouch ran #\\`;

/** Each prints the value between `<` and `>`. */
const CONTEXTS = [
  `printf %s "<${V}>"`,
  `printf %s '<${V}>'`,
  `x=${V}; printf %s "<$x>"`,
  `x='<'${V}">"; printf %s "$x"`,
  `cat <<EOF\n<${V}>\nEOF`,
  `cat <<'EOF'\n<${V}>\nEOF`,
  `cat <<-\\EOF\n\t<${V}>\n\tEOF`,
  `: <<A; cat <<"B" | cat\nit's\nA\n<${V}>\nB`,
  `cat <<EOF\n$(printf %s '<${V}>')\nEOF`,
  `cat <<EOF\n\`printf %s "<${V}>"\`\nEOF`,
  `cat <<EOF\n\${unset:-<${V}>}\nEOF`,
  `printf %s "$(printf %s '<${V}>')"`,
  `printf %s "$(printf %s "$(printf %s "<${V}>")")"`,
  `printf %s "$( (:); case a in a) printf %s '<${V}>';; esac)"`,
  `printf %s "$(cat <<'EOF'\n<${V}>\nEOF\n)"`,
  `printf %s "\`printf %s '<${V}>'\`"`,
  `printf %s "\`printf %s \\"<${V}>\\"\`"`,
  `x=\`y=\\\`printf %s '<${V}>'\\\`; printf %s "$y"\`; printf %s "$x"`,
  `printf %s "\${unset:-<${V}>}"`,
  `printf %s "\${unset:-"<${V}>"}"`,
  `printf %s \${unset:-'<'${V}'>'}`,
  `x="${V}<${V}>"; printf %s "\${x#${V}}"`,
  `# it's ${V}\nprintf %s "<${V}>" # "${V}`,
  `: a#b \\' "'" $#; printf %s '<${V}>'`,
  `case "${V}" in '${V}') printf %s "<${V}>";; esac`,
  `sh -c 'printf %s "<$1>"' sh "${V}"`,
];

describe.each(['/bin/sh', '/bin/bash'])('under %s', (shell) => {
  let dialect: Dialect;
  beforeAll(async () => {
    dialect = await dialectOf([shell]);
  });

  function run(text: string, value: string) {
    const macros = new ShellMacros({ AJS2V: value });
    const script = macros.rewrite('te', text, dialect);
    const env = { PATH: '/usr/bin:/bin', LANG: 'C.UTF-8', ...Object.fromEntries(macros.variables) };
    const { stdout, stderr } = spawnSync(shell, ['-c', script], {
      cwd: folder,
      env,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    expect([String(stderr), readdirSync(folder)]).toEqual(['', ['a']]);
    return String(stdout).replace(/\n$/, '');
  }

  it.each(CONTEXTS)('a hostile value arrives intact in %j', (text) => {
    expect(run(text, HOSTILE)).toBe(`<${HOSTILE}>`);
  });

  it('any value arrives intact in any sequence of contexts', () => {
    const piece = fc.constantFrom(
      ...`'"\`\\$(){}[]*?;&|<>#!~=% \t\n\ra表あ`,
      '$(touch ran)',
      'EOF',
      'YAKAN_END',
      V,
    );
    const values = fc.array(piece, { maxLength: 12 }).map((pieces) => pieces.join(''));
    const texts = fc.array(fc.constantFrom(...CONTEXTS), { minLength: 1, maxLength: 5 });
    const property = fc.property(texts, values, (parts, value) => {
      const text = parts.map((part) => `{\n${part}\n} | tr -d '\\n'`).join('\n');
      expect(run(text, value)).toBe(`<${value.replaceAll('\n', '')}>`.repeat(parts.length));
    });
    fc.assert(property, { seed: 20_270_501, numRuns: 60 });
  });

  it.each([
    [`printf '[%s]' ${V}`, `a  "b c";d`, '[a]["b][c";d]'],
    [`printf '[%s]' ${V} x`, '', '[x]'],
    [`printf '[%s]' ${V}`, '*', '[*]'],
    [`printf %s "C:\\${V}" \\${V}`, 'x', 'C:\\xx'],
    [`printf %s "$${V}" $${V}`, 'HOME', '$HOME$HOME'],
    [`x=1; printf %s "$x${V}$?"`, 'y', '1y0'],
    [`echo $((${V} * (2 + ${V})))`, '-5', '15'],
    [`echo $(($(printf %s "${V}" | wc -c) + 1))`, 'a;b', '4'],
    [`DIR_A=found; echo "\${DIR_${V}}"`, 'A', 'found'],
    [`cat <<'EOF'\n$HOME \`x\` \\${V} $${V}\\\nEOF\necho after`, 'v', '$HOME `x` \\v $v\\\nafter'],
    [`cat <<EOF\n${V}\necho inside\nEOF`, 'EOF', 'EOF\necho inside'],
    [`cat <<EOF\n'${V}' "${V}"`, 'v', `'v' "v"`],
    [`eval echo ${V}`, '/data/売上.csv', '/data/売上.csv'],
    [`echo '?AJS2OTHER?' ${V}`, '?AJS2V?', '?AJS2OTHER? ?AJS2V?'],
  ])('%j with %j prints %j', (text, value, printed) => {
    expect(run(text, value)).toBe(printed);
  });

  it.each([
    `echo $((${V} + 1))`,
    `cat <<EOF\n$((${V}))\nEOF`,
    `echo "\${x:${V}}"`,
    `echo \${x[${V}]}`,
    `echo \${${V}}`,
    `eval "echo ${V}"`,
    `if true; then trap 'rm ${V}' EXIT; fi`,
    `A=1 /bin/sh -ec 'echo ${V}'`,
    `sudo -u batch bash -c "echo $(echo ${V})"`,
    `su - batch -c "run ${V}"`,
    `ssh host ls "${V}"`,
    `sh <<'EOF'\necho "${V}"\nEOF`,
    `cat <<EOF | bash\necho "${V}"\nEOF`,
  ])('a hostile value is refused in %j', (text) => {
    expect(() => new ShellMacros({ AJS2V: HOSTILE }).rewrite('te', text, dialect)).toThrow(
      `te: the macro variable ${V}`,
    );
  });
});

describe("bash's own syntax", () => {
  const rewrite = (text: string, value: string) =>
    new ShellMacros({ AJS2V: value }).rewrite('te', text, 'bash');

  it.each([
    [`printf %s $'\\'\\t${V}\\''`, `'\t${HOSTILE}'`],
    [`cat <<<${V}`, `${HOSTILE}\n`],
    [`cat <(printf %s '${V}')`, HOSTILE],
    [`x=-; printf %s "\${x/-/${V}}"`, HOSTILE],
  ])('carries a value through %j', (text, printed) => {
    const env = { PATH: '/usr/bin:/bin', YAKAN_MACRO_1: HOSTILE };
    const { stdout } = spawnSync('/bin/bash', ['--norc', '-c', rewrite(text, HOSTILE)], { cwd: folder, env });
    expect(String(stdout)).toBe(printed);
  });

  it.each([
    `((${V}))`,
    `echo $[${V}]`,
    `[[ "${V}" -eq 1 ]]`,
    `x='${V}'; echo $((x + 1))`,
    `let "x=${V}"`,
    `declare -i x="${V}"`,
    `a["${V}"]=1`,
    `printf -v "${V}" x`,
    `[ -v "${V}" ]`,
  ])('is kept from running a subscript in %j', (text) => {
    expect(() => rewrite(text, 'a[$(touch ran)]')).toThrow(V);
    expect(rewrite(text, '12')).toContain('YAKAN_MACRO_1');
  });
});
