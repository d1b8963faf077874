import { runYakan } from './program/run-yakan.ts';

await runYakan(process.argv.slice(2));
