// Scripts call the commands in loops, so what a command loads before it starts is guarded here.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Metafile } from 'esbuild';
import { CLASSIC_COMMANDS } from '../packages/cli/src/classic/registry.ts';
import { packageRoot } from '../packages/service/src/home/package-root.ts';
import { runCommand } from './support/commands.ts';
import { createTestFolder } from './support/folders.ts';

const { outputs }: Metafile = JSON.parse(readFileSync(join(packageRoot(), 'dist/metafile.json'), 'utf8'));

/** The libraries and workspaces that have code in a file of dist/, or in the chunks it imports statically. */
function ownersOf(file: string) {
  const chunks = new Set([file]);
  for (const chunk of chunks) {
    for (const { kind, external, path } of outputs[chunk].imports) {
      if (kind === 'import-statement' && !external) chunks.add(path);
    }
  }
  const inputs = [...chunks].flatMap((chunk) => Object.keys(outputs[chunk].inputs));
  const owners = inputs.flatMap(
    (input) => /.*(?:^packages|node_modules)\/((?:@[^/]+\/)?[^/]+)/.exec(input)?.[1] ?? [],
  );
  return [...new Set(owners)].sort();
}

it('a thin classic command holds one tiny library', () => {
  expect(ownersOf('dist/ajsname.js')).toEqual([
    'cli',
    'core-model',
    'picocolors',
    'protocol',
    'service',
    'system',
  ]);
});

it('a thin classic command loads no other file, such as luxon or iconv-lite', async () => {
  const YAKAN_HOME = createTestFolder();
  const spy = join(YAKAN_HOME, 'spy.cjs');
  writeFileSync(spy, "process.on('exit', () => console.log(JSON.stringify(Object.keys(require.cache))));");
  writeFileSync(join(YAKAN_HOME, 'config'), 'TZ=Asia/Tokyo\n');
  const { stdout } = await runCommand('ajsname', ['/'], {
    env: { YAKAN_HOME, NODE_OPTIONS: `--require "${spy}"` },
  });
  expect(JSON.parse(stdout).map((file: string) => basename(file))).toEqual(['spy.cjs', 'ajsname.js']);
});

it('yakan loads only commander before it knows its subcommand', () => {
  expect(ownersOf('dist/yakan/yakan.mjs')).toEqual([
    'cli',
    'commander',
    'core-model',
    'picocolors',
    'service',
    'system',
  ]);
});

/** These start, stop or inspect the processes of the service. */
const HOSTING = /^(jajs_|(ajsstart|ajsqlstatus|jbs_spmd_status|jevstat|jevlogdstat)$)/;

it.each(Object.keys(CLASSIC_COMMANDS).filter((name) => !HOSTING.test(name)))(
  '%s holds no part of the manager',
  (name) => {
    const heavy = ['commander', 'server', 'scheduler', 'store', 'executor', 'fastify', 'kysely', 'pg', 'zod'];
    expect(ownersOf(`dist/${name}.js`).filter((owner) => heavy.includes(owner))).toEqual([]);
  },
);
