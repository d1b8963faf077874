import { join } from 'node:path';
import { counted, withService } from './harness.js';
import { checkedRate, defineMarkingJobnet, WIDTH } from './workloads.js';

const SHAPES = ['chain', 'fan', 'layered'];

/** Each run of the large jobnet stands between two of the small one. */
export default function measure({ samples = 1, sized }) {
  const compare = async (service) => {
    const marks = join(service.dir, 'marks');
    const costOf = async (shape, jobs) => {
      const work = { shape, jobs, marks };
      const once = await defineMarkingJobnet(service, `${shape}${jobs}`, work);
      return async () => 1000 / (await checkedRate('Yakan', work, once));
    };
    await (
      await costOf('independent', sized(1000))
    )();

    const [few, many] = [sized(1000), sized(10_000)];
    const figures = [];
    for (const shape of SHAPES) {
      const [small, large] = [await costOf(shape, few), await costOf(shape, many)];
      const [own, peers] = [[], [await small()]];
      for (let sample = 0; sample < samples; sample++) {
        own.push(await large());
        peers.push(await small());
      }
      figures.push({
        name: `One jobnet of ${counted(many)} jobs: ${shape}`,
        unit: 'ms a job',
        samples: own,
        peer: { name: `one of ${counted(few)}`, samples: peers },
        target: { ratio: 1.2 },
        goal: { ratio: 1 },
      });
    }
    return figures;
  };
  return withService(compare, { YAKAN_MAX_JOBS: String(WIDTH) });
}
