// Bundles the workspaces and their libraries into dist/: one small file for each command, and chunks
// that are loaded only by the commands that use them.
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { BUNDLE_OPTIONS } from './bundle-options.js';
import { classicCommandNames } from './command-names.js';
import { licenceNotices } from './licence-notices.js';

rmSync('dist', { recursive: true, force: true });

const { metafile } = await build({
  ...BUNDLE_OPTIONS,
  entryPoints: { yakan: 'packages/cli/src/yakan.ts', 'chunks/classic': 'packages/cli/src/classic/main.ts' },
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  metafile: true,
});

chmodSync('dist/yakan.js', 0o755);
for (const name of await classicCommandNames()) {
  const script = `#!/usr/bin/env node\nimport { main } from './chunks/classic.js';\n\nawait main('${name}');\n`;
  writeFileSync(`dist/${name}.js`, script, { mode: 0o755 });
}
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', licenceNotices(metafile));
writeFileSync('dist/metafile.json', JSON.stringify(metafile));
