import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { NIGHTLY, parse } from '../packages/definition-parser/src/definition.fixture.ts';
import { contentOf } from '../packages/definition-tools/src/workbook/workbook.fixture.ts';
import { runCommand } from './support/commands.ts';
import { createTestFolder } from './support/folders.ts';

const cwd = createTestFolder();
const yakan = (line: string, input?: string) => runCommand('yakan', line.split(' '), { cwd, input });

it.each(['-o b.xlsx', '-o b.csv --headings ja --csv-encoding sjis'])(
  'exports with %s and imports the same',
  async (options) => {
    expect(await yakan(`workbook export - ${options}`, NIGHTLY)).toEqual({
      stdout: '',
      stderr: '',
      exitCode: 0,
    });
    const { stdout, stderr } = await yakan(`workbook import ${options.split(' ')[1]}`);
    expect(stderr).toBe('');
    expect(parse(stdout).units.map(contentOf)).toEqual(parse(NIGHTLY).units.map(contentOf));
  },
);

it('rehearses the example straight from its CSV file', async () => {
  const args = [resolve('examples/payroll.csv'), '--from', '2027-04-01', '--to', '2027-04-30', '--json'];
  const { stdout } = await runCommand('yakan', ['rehearse', ...args]);
  expect(JSON.parse(stdout)).toMatchObject({
    runs: [
      { scheduledAt: '2027-04-23T09:00:00.000+00:00' },
      { scheduledAt: '2027-05-01T01:30:00.000+00:00' },
    ],
  });
});

it('names the cell at fault, and then writes nothing', async () => {
  writeFileSync(join(cwd, 'bad.csv'), 'Title\n\nUnit name,Unit type,Start time\nnet,n,48:00\n');
  expect(JSON.parse((await yakan('check bad.csv --json')).stdout)).toMatchObject({
    diagnostics: [{ file: 'bad.csv', cell: 'C4', line: 4, column: 3, code: 'bad-time' }],
  });
  const { stderr, exitCode } = await yakan('workbook import bad.csv -o out.def');
  expect([stderr, exitCode]).toEqual([expect.stringMatching(/^bad\.csv:C4: error: /), 1]);
  expect(existsSync(join(cwd, 'out.def'))).toBe(false);
});

it('never writes over the workbook that it reads', async () => {
  const text = 'Unit name,Unit type\ng,g\n';
  writeFileSync(join(cwd, 'own.csv'), text);
  expect((await yakan('workbook import own.csv -o ./own.csv')).exitCode).toBe(1);
  expect(readFileSync(join(cwd, 'own.csv'), 'utf8')).toBe(text);
});
