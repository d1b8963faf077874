import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TestService } from './support/service.ts';
import { describeWithSlurm, TestSlurm } from './support/slurm.ts';
import { waitFor } from './support/wait-for.ts';

const slurm = new TestSlurm();
let service: TestService;
beforeAll(async () => {
  service = await TestService.start({ env: slurm.env });
});
afterAll(() => service.stop());

const at = (name: string) => join(service.workDir, name);
const read = (name: string) => readFileSync(at(name), 'utf8');
const run = (line: string, ...words: string[]) => {
  const [name, ...rest] = line.split(' ');
  return service.succeed(name, [...rest, ...words]);
};
function write(name: string, text: string) {
  writeFileSync(at(name), text, { mode: 0o755 });
  return at(name);
}

it('submits, lists, releases and fetches a job as a script would', async () => {
  write('load.sh', '#!/bin/sh\necho "$1 $MODE $(cat)"; echo careful >&2; exit 3\n');
  write('input', 'rows');
  await run('yakan queue add night --max-running 1 --agent @SYSTEM:5');
  const options = `-w ${service.workDir} -td load.sh=copy.sh -sc copy.sh -si input -env MODE=a=b -shl /bin/bash`;
  const number = (
    await run(`jpqjobsub -q night -h -jn load -st 2020/1/1.0:00 ${options} -arg`, '"one word"')
  ).trim();
  expect(await run('jpqjobshow -q night')).toMatch(new RegExp(`^${number} +load +HOLDING +night `, 'm'));
  await run('yakan queue close night --entrance');
  expect(await run('yakan queue list')).toMatch(/^night +closed +open +1\/1000 +0\/1 +@SYSTEM:5 +-$/m);
  expect(await service.run('jpqjobsub', ['-q', 'night', '-sc', 'true'])).toMatchObject({
    exitCode: 20,
    stdout: '',
    stderr: expect.stringContaining('entrance'),
  });

  await run(`jpqjobalt -j ${number} -r`);
  await waitFor(async () => (await run('jpqendjobshow')).includes('ABNORMAL_END'));
  const lines = await run(`jpqjobget -j ${number} -oso out.txt -ose err.txt`);
  expect(lines).toContain(`JOBNO=${number}\nJOBNAME=load\nSTATUS=ABNORMAL_END\nEXITCODE=3\nQUEUE=night\n`);
  expect([read('out.txt'), read('err.txt')]).toEqual(['one word a=b rows\n', 'careful\n']);
  expect(() => read('copy.sh')).toThrow('ENOENT');
  expect((await service.run('jpqjobcan', ['-j', '999'])).exitCode).toBe(16);
});

it('runs and rehearses a QUEUE job without its queue', async () => {
  const file = write(
    'far.def',
    'unit=far;{ty=n;sd=1,2027/05/10;st=1,01:00;unit=q;{ty=qj;qu="far";qm="host";sc="true";}}',
  );
  const units = [{ path: '/far/q', type: 'qj', status: 'normal' }];
  expect(JSON.parse(await run(`yakan run ${file} --local-agents --json`))).toMatchObject({ units });
  const rehearsal = await run(`yakan rehearse ${file} --from 2027-05-10 --to 2027-05-10 --json`);
  expect(JSON.parse(rehearsal)).toMatchObject({ runs: [{ units }] });
});

describeWithSlurm('a QUEUE job for Slurm', () => {
  beforeAll(() => slurm.start());
  afterAll(() => slurm.stop());

  it('is queuing while pending, and runs once though the manager and the agent are killed', async () => {
    write('solve.sh', `#!/bin/sh\necho "$SLURM_JOB_PARTITION" | tee -a ${at('launches')}; exit 4\n`);
    const keys = `qu="hpc";ts1="${at('solve.sh')}";sc="$JP1AJS2_JPQTEMP01$";wth=0;tho=8;`;
    await run(`yakan queue add hpc --slurm paused --slurm-folder ${slurm.shared} --sbatch=--time=5`);
    await run('ajsdefine', write('hpc.def', `unit=net;{ty=n;unit=solve;{ty=qj;${keys}}}`));
    await run('ajsentry -n /net');
    const submitted = () => slurm.run('squeue', '-h', '-t', 'all', '-o', '%T %l');
    await waitFor(async () => (await submitted()) === 'PENDING 5:00');
    const shown = () => run('ajsshow -f %C:%R /net/solve');
    expect(await shown()).toMatch(/^queuing:/);

    for (const { role, pid } of (await service.status()).processes)
      if (role !== 'database') process.kill(pid, 'SIGKILL');
    await slurm.run('scontrol', 'update', 'PartitionName=paused', 'State=UP');
    await run('yakan start');
    await waitFor(async () => (await shown()) === 'warning:4\n');
    const [{ number }] = JSON.parse(await run('jpqendjobshow -q hpc --json')).jobs;
    await run(`jpqjobget -j ${number} -oso solved.txt`);
    expect([read('solved.txt'), read('launches'), await submitted()]).toEqual([
      'paused\n',
      'paused\n',
      'FAILED 5:00',
    ]);
  });
});
