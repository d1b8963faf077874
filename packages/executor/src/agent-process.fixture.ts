/** An agent as a process of its own, for tests that kill it. Its options are its one argument. */
import { startAgent } from './agent.ts';

const { url, ...settings } = JSON.parse(process.argv[2] ?? '');
const agent = await startAgent({ ...settings, managerUrl: () => url, logger: console });
process.on('SIGTERM', () => void agent.stop({ killJobs: false }));
