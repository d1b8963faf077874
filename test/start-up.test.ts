// Scripts call the commands in loops, so what a command loads before it starts is guarded here.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Metafile } from 'esbuild';
import { CLASSIC_COMMANDS } from '../packages/cli/src/classic/registry.ts';
import { packageRoot } from '../packages/cli/src/installation/package-root.ts';

const { outputs }: Metafile = JSON.parse(readFileSync(join(packageRoot(), 'dist/metafile.json'), 'utf8'));

/** The libraries and workspaces in the chunks that these source files import statically. */
function loadedBy(...entries: string[]) {
  const chunks = new Set(
    entries.map((entry) =>
      Object.keys(outputs).find((file) => outputs[file].entryPoint === `packages/cli/src/${entry}`)!,
    ),
  );
  for (const chunk of chunks) {
    for (const { kind, external, path } of outputs[chunk].imports) {
      if (kind === 'import-statement' && !external) chunks.add(path);
    }
  }
  const inputs = [...chunks].flatMap((chunk) => Object.keys(outputs[chunk].inputs));
  const owners = inputs.map((input) => /.*(?:^packages|node_modules)\/((?:@[^/]+\/)?[^/]+)/.exec(input)?.[1]);
  return [...new Set(owners)].sort();
}

const loadedByClassic = (name: string) => loadedBy('classic/main.ts', `classic/commands/${name}.ts`);

it('a thin classic command loads one tiny library', () => {
  expect(loadedByClassic('ajsname')).toEqual(['cli', 'core-model', 'picocolors']);
});

it('yakan loads only commander before it knows its subcommand', () => {
  expect(loadedBy('yakan.ts')).toEqual(['cli', 'commander', 'core-model', 'picocolors']);
});

it.each(Object.keys(CLASSIC_COMMANDS))('%s does not start by loading the manager', (name) => {
  const heavy = ['commander', 'server', 'scheduler', 'store', 'executor', 'fastify', 'kysely', 'pg', 'zod'];
  expect(loadedByClassic(name).filter((owner) => heavy.includes(owner!))).toEqual([]);
});
