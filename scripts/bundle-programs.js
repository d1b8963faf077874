import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { BUNDLE_OPTIONS } from './bundle-options.js';

const PROGRAMS = ['file-deputy', 'http-job', 'mail-sending-job'];

/** Bundles the programs that the agent starts. Each is one file, since Node may get it as a stream. */
export function bundlePrograms(outdir) {
  return build({
    ...BUNDLE_OPTIONS,
    entryPoints: PROGRAMS.map((name) =>
      fileURLToPath(new URL(`../packages/executor/src/programs/${name}.ts`, import.meta.url)),
    ),
    outdir,
    splitting: false,
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    banner: {},
    metafile: true,
  });
}
