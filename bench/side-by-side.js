import { join } from 'node:path';
import { median } from './figures.js';
import { checkedRate, defineMarkingJobnet, markCommand, numbers } from './workloads.js';

const WARM_UP_JOBS = 200;

/**
 * Gives the rates of Yakan and of each peer for one workload, fastest peer first. They take turns, so that
 * they meet the same noise, and each round begins with another. A short round warms them up.
 */
export async function sideBySide(service, peers, { shape, jobs }, samples) {
  const marks = join(service.dir, 'marks');
  const rounds = async (name, work, count) => {
    const commands = numbers(work.jobs).map((job) => markCommand(marks, job));
    const contenders = [
      { name: 'Yakan', once: await defineMarkingJobnet(service, name, work), samples: [] },
      ...peers.map(({ name, run }) => ({ name, once: () => run(shape, commands), samples: [] })),
    ];
    for (let round = 0; round < count; round++) {
      for (const turn of contenders.keys()) {
        const { name, once, samples } = contenders[(round + turn) % contenders.length];
        samples.push(await checkedRate(name, work, once));
      }
    }
    return contenders;
  };
  await rounds(`warm-${shape}`, { shape, jobs: Math.min(jobs, WARM_UP_JOBS), marks }, 1);
  const [own, ...others] = await rounds(shape, { shape, jobs, marks }, samples);
  return { samples: own.samples, peers: others.sort((a, b) => median(b.samples) - median(a.samples)) };
}
