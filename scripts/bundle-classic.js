// Scripts call the classic commands in loops. Loaded as ES modules in shared chunks, one takes some 30 ms longer
// to start than as a single CommonJS file, so each is bundled on its own.
import { build } from 'esbuild';
import { BUNDLE_OPTIONS, lazyLibrary } from './bundle-options.js';
import { CLASSIC_FILES, CLASSIC_FOLDER } from './classic-commands.js';

/** Every command may have to decode the `config` file, and few ever do. */
const LAZY_LIBRARIES = ['encoding-japanese', 'iconv-lite'];

/** Too large to copy into every command. */
const SHARED_LIBRARIES = [...LAZY_LIBRARIES, 'luxon'];

/** It names the settings of every part, and few commands ever check them. */
const SETTING_TABLE = 'packages/service/src/settings/setting-table.ts';

const COMMONJS = {
  ...BUNDLE_OPTIONS,
  format: 'cjs',
  outExtension: {},
  splitting: false,
  define: { 'import.meta.url': '__fileUrl' },
  banner: { js: "'use strict'; const __fileUrl = require('node:url').pathToFileURL(__filename).href;" },
  metafile: true,
};

const entryScript = (path) => `#!/usr/bin/env node
import command from './${path}.ts';
import { runCommand } from './framework/run-command.ts';
runCommand(command, process.argv.slice(2));
`;

const plugin = {
  name: 'classic-commands',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^command:/ }, ({ path }) => ({ path: path.split(':')[1], namespace: 'command' }));
    onLoad({ filter: /./, namespace: 'command' }, ({ path }) => ({
      contents: entryScript(path),
      resolveDir: CLASSIC_FOLDER,
    }));
    onLoad({ filter: /\/setting-table\.ts$/ }, () => ({
      contents: "export const settingTable = () => require('./libraries/settings.js').settingTable();",
    }));
    onResolve({ filter: /^\.\/libraries\/settings\.js$/ }, () => ({ external: true }));
    onResolve({ filter: /^luxon$/ }, () => ({
      path: './libraries/luxon.js',
      external: true,
      sideEffects: false,
    }));
  },
};

/** Writes dist/NAME.js for each command, and gives esbuild's results. */
export function bundleClassic() {
  return Promise.all([
    build({
      ...COMMONJS,
      entryPoints: CLASSIC_FILES.map(({ family, name }) => ({ in: `command:${family}/${name}`, out: name })),
      outdir: 'dist',
      plugins: [plugin, ...LAZY_LIBRARIES.map((name) => lazyLibrary(name, `./libraries/${name}.js`))],
    }),
    build({
      ...COMMONJS,
      entryPoints: [
        ...SHARED_LIBRARIES.map((name) => ({ in: name, out: name })),
        { in: SETTING_TABLE, out: 'settings' },
      ],
      outdir: 'dist/libraries',
      plugins: [],
    }),
  ]);
}
