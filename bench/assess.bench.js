import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { command, counted, timed } from './harness.js';
import { numbers } from './workloads.js';

const [JOBNETS, JOBS] = [50, 20];
const RULES = [
  'sd=1,2027/01/01;cy=1,(1,d);',
  'sd=1,2027/01/*3;cy=1,(1,m);',
  'sd=1,en;cy=1,(1,w);sh=1,af;',
  'sd=1,2027/01/b;cy=1,(1,m);sh=1,be;',
  'sd=1,en;cy=1,(1,d);',
];
const CALENDAR = `cl=sa;cl=su;${numbers(12)
  .map((month) => `cl=2027/${month + 1}/11;`)
  .join('\n')}`;

function jobnet(group, net) {
  const job = (index) =>
    index === JOBS - 1
      ? `unit=j${index},,,;{ty=pj;sc="C:\\batch\\g${group}n${net}.bat";}\n`
      : `unit=j${index},,,;{ty=j;sc="/opt/batch/g${group}/n${net}j${index}.sh";prm="-d 1";un="batch";so="/var/log/g${group}/out";}\n`;
  const elements = numbers(JOBS).map(
    (index) => `el=j${index},${index === JOBS - 1 ? 'pj' : 'j'},+${80 + 160 * index}+48;\n`,
  );
  const relations = numbers(JOBS - 1).map((index) => `ar=(f=j${index},t=j${index + 1},seq);\n`);
  const wait = net > 0 ? `eun=/g${group}/n${net - 1};` : '';
  const keys = `${RULES[(group + net) % RULES.length]}st=1,22:${net};ex="ap${net % 10}";${wait}`;
  return `unit=n${net},,,;{ty=n;${keys}\n${[...elements, ...relations, ...numbers(JOBS).map(job)].join('')}}\n`;
}

function site(groups) {
  const group = (index) =>
    `unit=g${index},,,;{ty=g;${CALENDAR}\n${numbers(JOBNETS)
      .map((net) => jobnet(index, net))
      .join('')}}\n`;
  return numbers(groups).map(group).join('');
}

/** The time and the peak memory of one command, which must exit as expected. */
async function cost(args, exitCode, dir) {
  const peak = join(dir, 'peak');
  const hook = `import fs from 'node:fs'; process.on('exit', () => fs.writeFileSync(${JSON.stringify(peak)}, String(process.resourceUsage().maxRSS)))`;
  const env = { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(hook)}`, YAKAN_HOME: dir };
  const ms = await timed(async () => {
    const ended = await command('yakan', args, { env, stdout: 'ignore' }).then(
      () => ({ exitCode: 0 }),
      (error) => error,
    );
    if (ended.exitCode !== exitCode || ended.stderr)
      throw new Error(`yakan ${args[0]} failed: ${ended.stderr}`);
  });
  return { ms, MiB: Number(readFileSync(peak, 'utf8')) / 1024 };
}

export default async function measure({ samples = 3, sized }) {
  const dir = mkdtempSync(join(tmpdir(), 'yakan-bench-'));
  try {
    const [small, large] = [sized(5), sized(5) * 10].map((groups) => {
      const file = join(dir, `${groups}.def`);
      writeFileSync(file, site(groups));
      return { file, jobs: counted(groups * JOBNETS * JOBS) };
    });
    const figures = [];
    for (const [name, exitCode, options] of [
      ['check', 0, []],
      ['assess', 1, ['--from', '2027-01-01', '--tz', 'Asia/Tokyo', '--html', join(dir, 'report.html')]],
    ]) {
      const [own, tenth] = [[], []];
      for (let round = 0; round < samples; round++) {
        own.push(await cost([name, large.file, ...options], exitCode, dir));
        tenth.push(await cost([name, small.file, ...options], exitCode, dir));
      }
      const figure = (what, unit, target) => ({
        name: `\`yakan ${name}\` of ${large.jobs} jobs${what}`,
        unit,
        samples: own.map((each) => each[unit]),
        peer: { name: `${small.jobs} jobs`, samples: tenth.map((each) => each[unit]) },
        target,
      });
      figures.push(
        figure('', 'ms', { under: 10_000 }),
        figure(': growth of time', 'ms', { ratio: 12 }),
        figure(': growth of memory', 'MiB', { ratio: 12 }),
      );
    }
    return figures;
  } finally {
    rmSync(dir, { recursive: true });
  }
}
