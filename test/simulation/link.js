/**
 * Builds the simulation: the production sources, unchanged, linked against simulated modules in place of
 * Node's own, of PostgreSQL and of the HTTP listener. What has no stand-in throws, so nothing reaches the real machine.
 */
import { readFile } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { build } from 'esbuild';
import { execa } from 'execa';
import { BUNDLE_OPTIONS } from '../../scripts/bundle-options.js';

const here = import.meta.dirname;
const packages = join(here, '../../packages');

const STAND_INS = {
  'node:fs': 'fs.ts',
  'node:fs/promises': 'fs-promises.ts',
  'node:timers/promises': 'timers.ts',
  'node:crypto': 'crypto.ts',
  'node:os': 'os.ts',
  'node:http': 'http.ts',
  'node:https': 'http.ts',
  'node:net': 'nothing.ts',
  'node:tls': 'nothing.ts',
  'node:dgram': 'nothing.ts',
  'node:child_process': 'nothing.ts',
  execa: 'execa.ts',
};

const REPLACED_FILES = {
  'store/src/connection/connect.ts': 'connect.ts',
  'store/src/standby/locks.ts': 'locks.ts',
  'server/src/http/http-server.ts': 'http-server.ts',
  'server/src/actions/actions.ts': 'idle-parts.ts',
  'server/src/loop/housekeeper.ts': 'idle-parts.ts',
  'server/src/actions/encrypt-stored.ts': 'idle-parts.ts',
  'server/src/secrets/key-exchange.ts': 'idle-parts.ts',
  'server/src/events/snmp/trap-gateway.ts': 'idle-parts.ts',
  'server/src/troubles/troubles.ts': 'idle-parts.ts',
};

/** A module with the exports of the real one. Its constants are kept, and its functions are the stand-in's or throw. */
async function facade(name) {
  const real = await import(name);
  const exports = Object.keys(real).map((key) => {
    if (key === 'default') return 'export default { ...standIn };';
    const refusal = `function () { throw new TypeError('${key} of ${name} is not simulated'); }`;
    const otherwise = typeof real[key] === 'function' ? refusal : `real.${key}`;
    return `export const ${key} = { ...standIn }.${key} ?? ${otherwise};`;
  });
  const standIn = JSON.stringify(join(here, 'platform', STAND_INS[name]));
  return [`import * as real from '${name}';`, `import * as standIn from ${standIn};`, ...exports].join('\n');
}

function simulatedPlatform() {
  return {
    name: 'simulated-platform',
    setup(builder) {
      builder.onResolve({ filter: /./ }, ({ path, importer }) => {
        if (!importer.startsWith(packages) || importer.includes('/node_modules/')) return undefined;
        if (path in STAND_INS) return { path, namespace: 'facade' };
        if (path === '@yakan/store') return { path: join(here, 'platform/store.ts') };
        const standIn = REPLACED_FILES[relative(packages, join(importer, '..', path))];
        return standIn && { path: join(here, 'platform', standIn) };
      });
      builder.onLoad({ filter: /./, namespace: 'facade' }, async ({ path }) => ({
        contents: await facade(path),
        resolveDir: here,
      }));
    },
  };
}

function mutated(mutation) {
  return {
    name: 'mutation',
    setup(builder) {
      builder.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
        const edits = (mutation ?? []).filter(({ file }) => file === relative(join(here, '../..'), path));
        if (edits.length === 0) return undefined;
        let contents = await readFile(path, 'utf8');
        for (const { from, to } of edits) {
          if (!contents.includes(from)) throw new Error(`${path} no longer has the text to mutate: ${from}`);
          contents = contents.replace(from, to);
        }
        return { contents, loader: 'ts' };
      });
    },
  };
}

export function linkSimulation(outdir, mutation) {
  return link('run-seeds.ts', outdir, [simulatedPlatform(), mutated(mutation)]);
}

/** The simulation of meaning drives only pure functions, and needs no stand-ins. */
export function linkMeaning(outdir, mutation) {
  return link('meaning/run-seeds.ts', outdir, [mutated(mutation)]);
}

/** Gives the function that runs seeds, each call in a process of its own. */
async function link(entry, outdir, plugins) {
  await build({ ...BUNDLE_OPTIONS, entryPoints: [join(here, entry)], outdir, plugins });
  return async (first, count, seconds = Infinity) => {
    const program = join(outdir, 'run-seeds.mjs');
    const { stdout } = await execa(process.execPath, [program, ...[first, count, seconds].map(String)]);
    return JSON.parse(stdout);
  };
}
