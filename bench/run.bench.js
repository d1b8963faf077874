import { BARE_NODE, chain, command, timeBeside } from './harness.js';

export default async function measure({ samples = 7 }) {
  const input = chain('three', ['true', 'true', 'true']);
  return {
    name: '`yakan run` of three jobs, from nothing',
    target: { under: 5000 },
    ...(await timeBeside(BARE_NODE, samples, () => command('yakan', ['run', '-'], { input }))),
  };
}
