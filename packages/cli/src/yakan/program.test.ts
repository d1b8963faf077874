import { usageFault } from './commander-japanese.ts';
import { createProgram } from './program.ts';

const { LC_ALL = '' } = process.env;
beforeAll(() => Object.assign(process.env, { LC_ALL: 'ja_JP.UTF-8' }));
afterAll(() => Object.assign(process.env, { LC_ALL }));

it.each([
  ['check', "引数 'file' を指定してください。"],
  ['chek', "コマンド 'chek' はありません。check の誤りではありませんか。"],
  ['check a --jsn', "オプション '--jsn' はありません。--json の誤りではありませんか。"],
  ['check a --encoding', "オプション '--encoding <name>' の値を指定してください。"],
  ['rehearse a --to 2027-05-01', "オプション '--from <date>' を指定してください。"],
  ['status a', '引数は 0 個までですが、1 個指定されています。'],
  ['history /a --json --csv', "オプション '--csv' と '--json' は同時に指定できません。"],
  ['completion csh', "引数 'shell' に 'csh' は指定できません。指定できる値は bash, zsh です。"],
  [
    'graph --format png',
    "オプション '--format <format>' に 'png' は指定できません。指定できる値は svg, mermaid です。",
  ],
])('says in Japanese what is wrong with yakan %s', async (line, fault) => {
  const said = await createProgram()
    .parseAsync(line.split(' '), { from: 'user' })
    .catch(({ message }: Error) => usageFault(message).ja);
  expect(said).toBe(fault);
});

it('groups the commands in its help, and has no English words of commander', () => {
  const program = createProgram();
  expect(program.helpInformation()).toMatch(/^サービスの運用:\n {2}start /m);
  const graph = program.commands.find((command) => command.name() === 'graph');
  expect(graph?.helpInformation()).toMatch(/\(選択肢: "svg", "mermaid", 既定値:\s+"svg"\)/);
});
