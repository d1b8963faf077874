import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { BUNDLE_OPTIONS } from './bundle-options.js';

const SOURCES = fileURLToPath(new URL('../packages/executor/src', import.meta.url));
const ENDING = '.program.ts';

/** Bundles the programs that the agent starts. Each is one file, since Node may get it as a stream. */
export function bundlePrograms(outdir) {
  return build({
    ...BUNDLE_OPTIONS,
    entryPoints: readdirSync(SOURCES, { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith(ENDING))
      .map((file) => ({ in: join(SOURCES, file), out: basename(file, ENDING) })),
    outdir,
    splitting: false,
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    banner: {},
    metafile: true,
  });
}
