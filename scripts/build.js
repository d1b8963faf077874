// Bundles through turbo, which skips the work when no source has changed. Prints only on failure.
import { spawnSync } from 'node:child_process';

const turbo = ['node_modules/turbo/bin/turbo', 'run', 'bundle'];
const env = { ...process.env, TURBO_TELEMETRY_DISABLED: '1' };
const { status, stdout, stderr } = spawnSync(process.execPath, turbo, { env, encoding: 'utf8' });
if (status !== 0) {
  process.stderr.write(stdout + stderr);
  process.exitCode = 1;
}
