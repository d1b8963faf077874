import { appendFileSync, copyFileSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { type Logger, SECOND_MS } from '@yakan/core-model';
import pino from 'pino';
import type { Home } from '../home/home.ts';
import type { Role } from './roles.ts';

const MAX_LOG_BYTES = 10 * 1024 * 1024;
const TRIM_EVERY_MS = 5 * SECOND_MS;

export function logFileOf(home: Home, role: Role): string {
  return join(home.logDir, `${role}.log`);
}

/** One JSON object a line, written at once so that a kill loses none. */
export function openLog(file: string): Logger {
  return logThrough((line) => despiteFullDisk(() => appendFileSync(file, line, { mode: 0o600 })));
}

export function logThrough(write: (line: string) => void): Logger {
  const options = {
    base: { pid: process.pid },
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level: string) => ({ level }) },
    serializers: { err: pino.stdSerializers.err, error: pino.stdSerializers.err },
  };
  return pino(options, { write });
}

export function keepTrimming(files: readonly string[]): void {
  const trimAll = (): void => files.forEach((file) => trimLog(file));
  trimAll();
  setInterval(trimAll, TRIM_EVERY_MS).unref();
}

/**
 * Moves the text of a full log to `FILE.1`. The file itself stays, since it is also the standard
 * error of a process, which has it open for appending.
 */
export function trimLog(file: string, maxBytes = MAX_LOG_BYTES): void {
  if ((statSync(file, { throwIfNoEntry: false })?.size ?? 0) <= maxBytes) return;
  despiteFullDisk(() => copyFileSync(file, `${file}.1`));
  despiteFullDisk(() => truncateSync(file));
}

function despiteFullDisk(write: () => void): void {
  try {
    write();
  } catch {
    // A batch must not stop for its diagnostics, and there is nowhere left to tell.
  }
}
