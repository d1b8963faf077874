import { readFileSync, rmSync } from 'node:fs';
import { timed } from './harness.js';

/** How many jobs may run at once, for every contender. */
export const WIDTH = 8;
const LAYER_JOBS = 20;

/** For each shape, the jobs that a job follows. Every job follows only jobs of lower numbers. */
const PREDECESSORS = {
  independent: () => [],
  chain: (job) => (job === 0 ? [] : [job - 1]),
  /** The first job, then all but the last, then the last. */
  fan: (job, jobs) => (job === 0 ? [] : job < jobs - 1 ? [0] : numbers(job).slice(1)),
  /** Each job follows two of the layer before. */
  layered(job) {
    const first = job - (job % LAYER_JOBS) - LAYER_JOBS;
    return first < 0 ? [] : [first + (job % LAYER_JOBS), first + ((job + 1) % LAYER_JOBS)];
  },
};

export const numbers = (count) => Array.from({ length: count }, (_, index) => index);

/** What every contender has `/bin/sh` run. The marks show afterwards what really ran, and in what order. */
export const markCommand = (marks, job) => `echo ${job} >>${marks}`;

/** Defines a root jobnet, and gives the function that runs it as a user does and says how long that took. */
export async function defineJobnet({ run }, name, { shape, jobs }, keysOf) {
  const units = numbers(jobs).map((job) => `unit=j${job},,,;{ty=j;${keysOf(job)}}\n`);
  const relations = numbers(jobs).flatMap((job) =>
    PREDECESSORS[shape](job, jobs).map((from) => `ar=(f=j${from},t=j${job},seq);\n`),
  );
  await run('ajsdefine', ['-'], `unit=${name},,,;{ty=n;${relations.join('')}${units.join('')}}\n`);
  return () => timed(() => run('ajsentry', ['-n', '-w', `/${name}`]));
}

/** A jobnet of jobs that leave marks. */
export function defineMarkingJobnet(service, name, work) {
  return defineJobnet(service, name, work, (job) => `te="${markCommand(work.marks, job)}";`);
}

/** Gives the jobs a second of one run, after checking that each job ran once, and after those that it follows. */
export async function checkedRate(name, { shape, jobs, marks }, runOnce) {
  rmSync(marks, { force: true });
  const ms = await runOnce();
  const ran = new Set();
  for (const job of readFileSync(marks, 'utf8').trim().split('\n').map(Number)) {
    if (ran.has(job)) throw new Error(`${name} ran job ${job} twice.`);
    if (!PREDECESSORS[shape](job, jobs).every((from) => ran.has(from)))
      throw new Error(`${name} ran job ${job} too early.`);
    ran.add(job);
  }
  if (!numbers(jobs).every((job) => ran.has(job)))
    throw new Error(`${name} ran ${ran.size} of ${jobs} jobs.`);
  return (jobs / ms) * 1000;
}
