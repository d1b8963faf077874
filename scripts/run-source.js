// Runs a TypeScript program that imports the workspaces: `node scripts/run-source.js FILE [ARGUMENT]...`.
import { rmSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { BUNDLE_OPTIONS } from './bundle-options.js';

const [file] = process.argv.splice(2, 1);
const name = basename(file, '.ts');
const outdir = `dist/sources/${name}`;
await build({
  ...BUNDLE_OPTIONS,
  entryPoints: [file],
  outdir,
  splitting: false,
  external: [...BUNDLE_OPTIONS.external, 'playwright-core', 'axe-core'],
});
try {
  await import(pathToFileURL(resolve(outdir, `${name}.mjs`)));
} finally {
  rmSync(outdir, { recursive: true, force: true });
}
