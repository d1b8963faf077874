import { delimiter, isAbsolute, join } from 'node:path';
import { replaceFile } from '@yakan/system/files/state-files.ts';
import type { Environment, Home } from '../home/home.ts';
import { execLine } from '../home/launcher.ts';
import { commandNames } from '../home/package-root.ts';
import { commandsDir } from '../home/prepare-home.ts';
import type { Settings } from '../settings/settings.ts';

const DEFAULT_PATH = '/usr/local/bin:/usr/bin:/bin';
const PASSED_ON = /^(HOME|USER|LOGNAME|LANG|LC_[A-Z]+|TZ|SLURM_CONF)$/;

/** A service's jobs get neither its secrets nor whatever else was set in the shell that started it. */
export function serviceJobEnvironment(
  home: Home,
  settings: Settings,
  env: Environment,
): Record<string, string> {
  const path = (env['PATH'] ?? '').split(delimiter).filter(isAbsolute).join(delimiter);
  return {
    ...(settings.zone === undefined ? {} : { TZ: settings.zone }),
    ...variablesOf(env, (name, value) => PASSED_ON.test(name) && value !== ''),
    ...wayHome(home, path),
  };
}

/** The caller's environment, but for what would lead a command in a job to another service. */
export function inheritedJobEnvironment(home: Home, env: Environment): Record<string, string> {
  return {
    ...variablesOf(env, (name) => name !== 'YAKAN_URL' && name !== 'YAKAN_TOKEN'),
    ...wayHome(home, env['PATH']),
  };
}

function wayHome(home: Home, path: string | undefined): Record<string, string> {
  return { YAKAN_HOME: home.dir, PATH: [commandsDir(home), path || DEFAULT_PATH].join(delimiter) };
}

function variablesOf(
  env: Environment,
  keep: (name: string, value: string) => boolean,
): Record<string, string> {
  return Object.fromEntries(
    Object.entries(env).flatMap(([name, value]) =>
      value !== undefined && keep(name, value) ? [[name, value]] : [],
    ),
  );
}

/** Lets a job call this very installation, on this very Node, however Yakan was installed. */
export function installCommands(home: Home): void {
  for (const name of commandNames()) {
    replaceFile(join(commandsDir(home), name), `#!/bin/sh\n${execLine(name)}`, { mode: 0o700, flush: false });
  }
}
