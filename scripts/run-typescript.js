// Runs a TypeScript program of this repository, which Node 20 cannot load by itself: FILE [ARGUMENT...]
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { BUNDLE_OPTIONS } from './bundle-options.js';

const [entry] = process.argv.splice(2, 1);
// Below the checkout, so that the program finds dist/ and the database's binaries.
const outdir = resolve('node_modules/.cache/yakan', entry);
await build({ ...BUNDLE_OPTIONS, entryPoints: { program: entry }, outdir });
await import(pathToFileURL(resolve(outdir, 'program.mjs')).href);
