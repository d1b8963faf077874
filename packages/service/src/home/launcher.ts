import { lstatSync, readFileSync } from 'node:fs';
import { shellQuote } from '@yakan/core-model';
import { resolveHome } from './home.ts';
import { commandScript } from './package-root.ts';

const HEADER = '#!/bin/sh\n# Made by `yakan link`, which also replaces and removes it.\n';
const MAX_LAUNCHER_BYTES = 64 * 1024;

/**
 * A script and not a symbolic link, since under cron and ssh the PATH may have no `node`. They lack
 * YAKAN_HOME too, so one that is set now becomes the script's default.
 */
export function launcherScript(command: string): string {
  const home = process.env.YAKAN_HOME
    ? `[ -n "$YAKAN_HOME" ] || export YAKAN_HOME=${shellQuote(resolveHome(process.env).dir)}\n`
    : '';
  return `${HEADER}${home}${execLine(command)}`;
}

/** The last line of a shell script that stands for a command of this installation, on this Node. */
export function execLine(command: string): string {
  return `exec ${shellQuote(process.execPath)} ${shellQuote(commandScript(command))} "$@"\n`;
}

export function ownerOf(file: string): 'nobody' | 'yakan' | 'other' {
  const stats = lstatSync(file, { throwIfNoEntry: false });
  if (!stats) return 'nobody';
  const ours =
    stats.isFile() && stats.size <= MAX_LAUNCHER_BYTES && readFileSync(file, 'utf8').startsWith(HEADER);
  return ours ? 'yakan' : 'other';
}
