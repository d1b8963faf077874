import { readFileSync } from 'node:fs';
import { transform } from 'esbuild';

/** The registry imports nothing until a command is called, so it can be loaded on its own. */
export async function classicCommandNames() {
  const { code } = await transform(readFileSync('packages/cli/src/classic/registry.ts'), { loader: 'ts' });
  const { CLASSIC_COMMANDS } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  return Object.keys(CLASSIC_COMMANDS).sort();
}
