// The definition commands, called as existing scripts and tools call them.
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { job, unit } from '../packages/definition-parser/src/definition.fixture.ts';
import { commandScript } from '../packages/service/src/home/package-root.ts';
import type { CommandOptions } from './support/commands.ts';
import { TestService } from './support/service.ts';

const GROUP = `unit=grp,,jp1admin,;
{
	ty=g;
	cm="夜間";
	el=sub,g,+0+0;
	el=net,n,+0+0;
	cl=2027/05/03;
	cl=su;
	unit=sub,,,;
	{
		ty=g;
		op=2027/05/02;
	}
	unit=net,,jp1admin,sales;
	{
		ty=n;
		cm="売上";
		el=job,j,+80+48;
		el=b,j,+240+48;
		el=c,j,+400+48;
		ar=(f=job,t=c,seq);
		ar=(f=b,t=c);
		ha=w;
		unit=job,,jp1admin,;
		{
			ty=j;
			sc="/bin/echo";
			prm="#"a#" ##1";
			env="A=1";
			env="B=?AJS2DAY?";
		}
		unit=b,,,;
		{
			ty=j;
			te="true";
		}
		unit=c,,,;
		{
			ty=j;
			te="true";
		}
	}
}
`;
const SILENT = { stdout: '', stderr: '', exitCode: 0 };

let service: TestService;
beforeAll(async () => {
  service = await TestService.start({ env: { YAKAN_SERVICES: 'AJSROOT1,SVC' } });
  await change('ajsdefine', { input: GROUP });
});
afterAll(() => service.stop());

/** Splits at blanks outside double quotes, as a shell would. */
function run(line: string, options?: CommandOptions) {
  const [name, ...args] = line.match(/"[^"]*"|\S+/g)!.map((word) => word.replaceAll('"', ''));
  return service.run(name!, args, options);
}

async function output(line: string, options?: CommandOptions): Promise<string> {
  const result = await run(line, options);
  expect(result).toMatchObject({ stderr: '', exitCode: 0 });
  return result.stdout;
}

async function change(line: string, options?: CommandOptions): Promise<void> {
  expect(await run(line, options)).toEqual(SILENT);
}

function file(name: string, text: string | Buffer): void {
  writeFileSync(join(service.workDir, name), text);
}

it('exports a workbook from the service, whose units keep their upper unit', async () => {
  const csv = await output('yakan workbook export --unit /grp/net');
  expect(csv).toContain('\r\nBatch,job,/grp/net,j,');
  const { stdout, stderr } = await run('yakan workbook import -', { input: csv });
  expect(stdout).toMatch(/^unit=net,,jp1admin,sales;\n/);
  expect(stderr).toContain('ajsdefine -d /grp');
});

describe('ajsprint', () => {
  it.each([
    ['ajsprint -F AJSROOT1 -a -R "/*"', GROUP],
    ['ajsprint -f "%jn^%cm" -G "/*"', 'grp^夜間\n'],
    ['ajsprint -f "%jn^%cm" -N "/grp/*"', 'net^売上\n'],
    ['ajsprint -f "%gr" -N /grp/net', 'sales\n'],
    [
      'ajsprint -f "%JN%t%jn%t%sc%t%TY%t%En%t%pm" -R /grp/net/job /grp/sub',
      '/grp/net/job\tjob\t/bin/echo\tjob\tA=1,B=?AJS2DAY?\t"a" #1\n/grp/sub\tsub\t\tgroup\t\t\n',
    ],
    ['ajsprint -f %TY%t%JN%t%ar -R -N /grp', 'net\t/grp/net\tjob,c,seq,b,c,seq\n'],
    [
      'ajsprint -t "%jn %ha" -f "%ow %ha %{rg}%jd%%" /grp/net /grp/net/b',
      'Name Hold\njp1admin ifAbendW 1%\n no cod%\n',
    ],
    ['ajsprint -v /grp', '/grp/net/job\t?AJS2DAY?\n'],
    ['ajsprint -d /grp', 'cl:su\ncl:2027/05/03\n'],
    [
      'ajsprint -c 2027/5/2 -R /',
      '/\n2027/05/02 su op\n/grp\n2027/05/02 su cl\n/grp/sub\n2027/05/02 su op\n',
    ],
    ['ajsname -R -G /grp', '/grp\n/grp/sub\n'],
  ])('%s', async (line, expected) => {
    expect(await output(line)).toBe(expected);
  });

  it('sorts relations for a tool that names the service in the operand', async () => {
    const env = { JP1_HOSTNAME: '', JP1_USERNAME: 'jp1admin' };
    expect(await output('ajsprint -s yes -a AJSROOT1:/grp', { env })).toBe(
      GROUP.replace(/(ar=.*)(\s+)(ar=.*)/, '$3$2$1'),
    );
  });

  it('tests for existence, and refuses what it cannot print', async () => {
    expect(await run('ajsprint -f "%JN" /none')).toMatchObject({
      stderr: expect.stringContaining('KAVS0161-I'),
      exitCode: 16,
    });
    expect(await run('ajsprint -a /')).toMatchObject({ stdout: '', exitCode: 4 });
    expect(await run('ajsprint -f %zz /grp')).toMatchObject({
      stderr: expect.stringContaining('%zz'),
      exitCode: 4,
    });
  });

  it('writes a calendar that ajscalendar reads, also for /', async () => {
    const calendar = await output('ajsprint -d /grp');
    file('calendar.txt', calendar);
    await change('ajscalendar -F SVC -df calendar.txt /');
    expect(await output('ajsprint -d SVC:/')).toBe(calendar);
  });

  it('gives a whole year as JSON', async () => {
    const { units } = JSON.parse(await output('ajsprint --json -c 2028 /grp/sub'));
    expect(units[0].days).toHaveLength(366);
    expect(units[0].days[1]).toEqual({ date: '2028-01-02', weekday: 'su', state: 'closed' });
  });

  it('writes Shift_JIS that ajsdefine reads back', async () => {
    const sjis = await execa(
      process.execPath,
      [commandScript('ajsprint'), '--encoding', 'sjis', '--crlf', '/grp'],
      {
        env: service.env,
        encoding: 'buffer',
      },
    );
    expect(Buffer.from(sjis.stdout).includes(Buffer.from('96e98ad4223b0d0a', 'hex'))).toBe(true);
    await change('ajsdefine -F SVC --encoding sjis', { input: sjis.stdout });
    expect(await output('ajsprint SVC:/grp')).toBe(GROUP);
  });
});

describe('ajsdefine', () => {
  beforeAll(() => change('ajsdefine -F SVC -f', { input: unit('to', 'g') }));

  it('loads what ajsprint wrote without a mode, in another service', async () => {
    file('sub.txt', await output('ajsprint -G /grp/sub'));
    file('net.txt', await output('ajsprint -F AJSROOT1 -N "/grp/net"'));
    await change('ajsdefine -f -d /grp net.txt');
    await change('ajsdefine -f -p -F SVC -d /to sub.txt net.txt');
    expect(await output('ajsprint -a -R SVC:/to/net')).toBe(
      readFileSync(join(service.workDir, 'net.txt'), 'utf8'),
    );
  });

  it('asks a program that answers only when asked, and keeps the pipe open', async () => {
    file('g.dmp', 'unit=asked,,,;\n{\nty=g;\n}\n');
    await change('ajsdefine -F SVC -S -p -i -d /to g.dmp');
    file('g.dmp', unit('asked', 'g', 'cm="new";'));
    const args = '-F SVC -S -p -i -d /to g.dmp'.split(' ');
    const asking = execa(process.execPath, [commandScript('ajsdefine'), ...args], {
      env: service.env,
      cwd: service.workDir,
    });
    await once(asking.stderr, 'data');
    asking.stdin.write('y\n');
    await asking;
    expect(await output('ajsprint -f %cm SVC:/to/asked')).toBe('new\n');
  });

  it('takes an answer for each unit, and stores nothing without them all', async () => {
    const units = (comment: string) => ['p', 'q'].map((name) => unit(name, 'g', `cm="${comment}";`)).join('');
    const env = { AJSCONF: 'SVC', AJSPATH: '/to' };
    await change('ajsdefine', { input: units('old'), env });
    file('two.def', units('new'));
    expect(await run('ajsdefine -i two.def', { input: 'y\n', env })).toMatchObject({ exitCode: 20 });
    expect(await run('ajsdefine -i two.def', { input: 'n\ny\n', env })).toMatchObject({ exitCode: 0 });
    expect(await output('ajsprint -f %cm p q', { env })).toBe('old\nnew\n');
  });

  it('shows errors where they are, and stores nothing then or under -t', async () => {
    file('good.def', unit('good', 'n', job('no-el')));
    file('bad.def', unit('bad', 'n', 'cy=(9,w);'));
    expect(await run('ajsdefine good.def bad.def')).toEqual({
      stdout: '',
      stderr: expect.stringMatching(/^bad\.def:4:1: error: .*\[bad-cycle\]\n {2}4 \| cy=[^]*KAVS9902-E/),
      exitCode: 8,
    });
    await change('ajsdefine -t good.def');
    expect(await output('ajsname "/*"')).toBe('/grp\n');
  });

  it('speaks up when something will be ignored', async () => {
    expect(await run('ajsdefine -F SVC', { input: unit('odd', 'n', 'zz=1;') })).toEqual({
      stdout: '',
      stderr: expect.stringContaining('[unknown-key]'),
      exitCode: 0,
    });
  });
});

describe('the change commands', () => {
  it("warn of an ignored offset with JP1's message ID", async () => {
    await change('ajscopy -o /offset /grp/net');
    expect((await run('ajschgnet -ct no -cc 3 /offset')).stderr).toMatch(/^KAVS0159-W /);
  });

  it('set a parameter around a run of a registered jobnet, and put it back', async () => {
    await change('ajscopy -o /run /grp/net');
    const out = join(service.workDir, 'out');
    await change(`ajschgjob -so ${out} -En "" /run/job`);
    const saved = (await output('ajsprint -f %pm /run/job')).trimEnd();
    await change('ajschgjob -F AJSROOT1 -pm "a b" /run/job');
    await change('ajsentry -n -w /run');
    expect(await service.run('ajschgjob', ['-pm', saved, '/run/job'])).toEqual(SILENT);
    expect(readFileSync(out, 'utf8')).toBe('a b\n');
    expect(await output('ajsprint /run/job')).toContain('prm="#"a#" ##1";');
    expect(await run('ajsdelete /run')).toMatchObject({
      stderr: expect.stringContaining('ajsleave'),
      exitCode: 20,
    });
  });

  it('change the owner throughout, and the mode of the jobs', async () => {
    await change('ajscopy -o /own /grp/net');
    await change('ajschange -F AJSROOT1 -o user1 -R /own');
    await change('ajschange -F AJSROOT1 -m 4444 -J -R /own');
    expect((await output('ajsprint /own')).match(/unit=.*/g)).toEqual([
      'unit=own,,user1,sales;',
      ...['job', 'b', 'c'].map((name) => `unit=${name},4444,user1,;`),
    ]);
  });

  it('change a schedule, relations, a start condition and a connector', async () => {
    const children = [job('job1'), job('job2'), unit('.CONDITION', 'rc'), unit('con', 'nc')];
    await service.succeed('ajsdefine', [], { input: unit('net1', 'n', '', ...children) });
    await change('ajschgnet -dd 2010/10/fr -tt 17:00 -yy 1, w net1');
    await change(
      'ajschgnet -dd 2,*b -tt 2,+1:00 -yy 2, 6, m -ss 2,af -hh 2, 5 -ct 2,be -ce 2,9 -ll 5 -AA job1, job2 net1',
    );
    await change('ajschgnet -tt 2, -ll "" -BB job2,job1 net1');
    await change('ajschgnet -lr /grp/net -cx y -cs SVC /net1/con');
    await change('ajschgnet -rc or -ab hold -mS w -gs n /net1/.CONDITION');
    const lines = (await output('ajsprint /net1'))
      .match(/^\s*(?!ty|el|te|unit)\w+=.*/gm)!
      .map((line) => line.trim());
    expect(lines.join('')).toBe(
      'sd=1,2010/10/fr;sd=2,*b;st=1,17:00;cy=1,(1,w);cy=2,(6,m);ar=(f=job1,t=job2);sh=2,af;shd=2,5;cftd=2,be,1,9;' +
        'cond=or;ab=hold;mcs=w;cgs=n;ncr=/grp/net;ncex=y;ncsv=SVC;',
    );
    expect(await run('ajschgnet -tt 48:00 -AA job2,job1 net1')).toMatchObject({
      stderr: expect.stringMatching(/2 errors[^]*48:00[^]*loop/),
      exitCode: 8,
    });
    expect(await run('ajschgnet -AA job1,job2,seq -BB job1,job2 net1')).toMatchObject({ exitCode: 4 });
  });
});

describe('backup and transfer', () => {
  it('restores deleted units where they were', async () => {
    const before = await output('ajsprint "/grp/*"');
    await change('ajsbackup -n box "/grp/*"');
    expect(await run('ajsbackup -f -n box /grp/sub /none')).toMatchObject({ exitCode: 16 });
    expect(await output('ajsrestore -t -n box')).toBe('0001 /grp/sub\n0002 /grp/net\n');
    expect(
      ['0001', '0002'].map((name) => readFileSync(join(service.home, 'backup/box', name), 'utf8')).join(''),
    ).toBe(before);
    await change('ajsdelete "/grp/*"');
    await change('ajsrestore -n box');
    expect(await output('ajsprint "/grp/*"')).toBe(before);
  });

  it('imports under the exported name, into a group, or under a new name', async () => {
    await change('ajsdefine -F SVC', { input: unit('in', 'g') });
    await change('ajsexport -o net.pkg AJSROOT1:/grp/net');
    expect(await run('ajsimport -i net.pkg')).toMatchObject({
      stderr: expect.stringContaining('/grp/net exists'),
      exitCode: 20,
    });
    await change('ajsimport -f -i net.pkg SVC:/in');
    await change('ajsimport -i net.pkg SVC:/in/other');
    expect(await output('ajsprint -f %JN:%cm "SVC:/in/*"')).toBe('/in/net:売上\n/in/other:売上\n');
  });
});
