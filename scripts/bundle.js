// Bundles the workspaces and their libraries into dist/, which has one script for each command.
import { rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { bundleClassic } from './bundle-classic.js';
import { bundleConsole } from './bundle-console.js';
import { BUNDLE_OPTIONS } from './bundle-options.js';
import { bundlePrograms } from './bundle-programs.js';
import { licenceNotices } from './licence-notices.js';

rmSync('dist', { recursive: true, force: true });

// `yakan` is split into chunks, so that a subcommand loads only what it uses.
const yakan = await build({
  ...BUNDLE_OPTIONS,
  entryPoints: ['packages/cli/src/yakan.ts'],
  outdir: 'dist/yakan',
  metafile: true,
});
const classic = await bundleClassic();
const browser = await bundleConsole('dist/console');
const programs = await bundlePrograms('dist/programs');

writeFileSync('dist/yakan.js', "#!/usr/bin/env node\nimport('./yakan/yakan.mjs');\n", { mode: 0o755 });
writeFileSync('dist/package.json', '{ "type": "commonjs" }\n');

const outputs = Object.assign(
  {},
  ...[yakan, programs, browser, ...classic].map(({ metafile }) => metafile.outputs),
);
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', licenceNotices(outputs));
writeFileSync('dist/metafile.json', JSON.stringify({ outputs }));
