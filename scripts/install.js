// Installs the locked dependencies, unless they are there already. It runs on a fresh clone, so it uses
// nothing but Node.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

function packagesIn(lockfile) {
  return existsSync(lockfile) ? JSON.parse(readFileSync(lockfile, 'utf8')).packages : {};
}

function isCurrent() {
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(([folder, { version, optional }]) => {
    if (folder === '') return true;
    // Optional packages are the binaries for each platform, most of which are never installed.
    return folder in installed ? installed[folder].version === version && existsSync(folder) : optional;
  });
}

if (!isCurrent()) {
  console.error('Installing dependencies...');
  const options = [
    // No dependency needs its install script, and our own `prepare` would call this file again.
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
    '--no-update-notifier',
    '--loglevel=error',
    // An outer npm, as in `npm install -g git+...`, passes its own settings down in the environment.
    '--global=false',
    '--location=project',
    '--dry-run=false',
    '--include=dev',
    '--include=optional',
    `--prefix=${process.cwd()}`,
  ];
  const { status, error } = spawnSync('npm', ['ci', ...options], { stdio: ['ignore', 'ignore', 'inherit'] });
  if (error) console.error(`Cannot run npm: ${error.message}`);
  process.exitCode = status ?? 1;
}
