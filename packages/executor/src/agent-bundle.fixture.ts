import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

/**
 * Gives the function that starts an agent in a process group of its own. That in turn gives the function
 * that signals the group and awaits its end. Agents that are left are killed after each test.
 */
export function useAgentProcesses() {
  const bundleDir = mkdtempSync(join(tmpdir(), 'yakan-agent-bundle-'));
  const bundle = join(bundleDir, 'agent.mjs');
  const children: ChildProcess[] = [];
  beforeAll(() =>
    build({
      entryPoints: [fileURLToPath(new URL('agent-process.fixture.ts', import.meta.url))],
      outfile: bundle,
      bundle: true,
      platform: 'node',
      format: 'esm',
      banner: {
        js: "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);",
      },
    }),
  );
  afterAll(() => rmSync(bundleDir, { recursive: true }));
  afterEach(() => {
    for (const child of children.splice(0)) child.kill('SIGKILL');
  });

  return (options: object, extraDescriptors: (number | 'ignore')[] = []) => {
    const child = spawn(process.execPath, [bundle, JSON.stringify(options)], {
      detached: true,
      stdio: ['ignore', 'ignore', 'inherit', ...extraDescriptors],
    });
    children.push(child);
    const exit = once(child, 'exit');
    return (signal: NodeJS.Signals) => {
      process.kill(-child.pid!, signal);
      return exit;
    };
  };
}
