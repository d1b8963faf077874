import { runYakan } from './yakan/run-yakan.ts';

await runYakan(process.argv.slice(2));
