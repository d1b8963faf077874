import { BARE_NODE, chain, timeBeside, withService } from './harness.js';

export default function measure({ samples = 31 }) {
  return withService(async ({ run }) => {
    await run('ajsdefine', ['-'], chain('three', ['true', 'true', 'true']));
    await run('ajsentry', ['-n', '-w', '/three']);
    return {
      name: '`ajsshow` of one unit',
      target: { ratio: 2 },
      ...(await timeBeside(BARE_NODE, samples, () => run('ajsshow', ['-f', '%C', '/three/j1']))),
    };
  });
}
