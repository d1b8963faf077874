import { existsSync, readdirSync, readFileSync } from 'node:fs';

const CLOSE_ON_EXEC = 0o2000000;
const FIRST_EXTRA_DESCRIPTOR = 3;
const SHELL = ['/bin/sh', '-s', 'yakan-supervisor'] as const;
const BASH = '/bin/bash';

export type CommandLine = readonly [string, ...string[]];

/**
 * The command that starts a supervisor. Node hands its children the high descriptors that it inherited
 * itself, such as a wrapper script's lock. dash cannot name a descriptor above 9, so bash closes them.
 */
export function supervisorShell(): CommandLine {
  const closings = strayDescriptors().map((descriptor) => `${descriptor}>&-`);
  if (closings.length === 0 || !existsSync(BASH)) return SHELL;
  return [BASH, '--norc', '-c', `exec "$@" ${closings.join(' ')}`, 'sh', ...SHELL];
}

function strayDescriptors(): number[] {
  if (process.platform !== 'linux') return [];
  return readdirSync('/proc/self/fdinfo')
    .map(Number)
    .filter((descriptor) => descriptor >= FIRST_EXTRA_DESCRIPTOR && isInherited(descriptor));
}

function isInherited(descriptor: number): boolean {
  try {
    const flags = /^flags:\s*(\d+)/m.exec(readFileSync(`/proc/self/fdinfo/${descriptor}`, 'utf8'))?.[1];
    return flags !== undefined && (parseInt(flags, 8) & CLOSE_ON_EXEC) === 0;
  } catch {
    // It was closed since the listing.
    return false;
  }
}
