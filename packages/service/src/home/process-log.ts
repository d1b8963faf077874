import { appendFileSync, copyFileSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { types } from 'node:util';
import { SECOND_MS } from '@yakan/core-model';
import pino from 'pino';
import type { Home } from './home.ts';
import type { Role } from './roles.ts';

const MAX_LOG_BYTES = 10 * 1024 * 1024;
const TRIM_EVERY_MS = 5 * SECOND_MS;

export function logFileOf(home: Home, role: Role): string {
  return join(home.logDir, `${role}.log`);
}

/** One JSON object a line, written at once so that a kill loses none. */
export function openLog(file: string, role: Role, level?: pino.Level): pino.Logger {
  return logThrough(
    (line) => despiteFullDisk(() => appendFileSync(file, line, { mode: 0o600 })),
    role,
    level,
  );
}

export function logThrough(
  write: (line: string) => void,
  role: Role,
  level: pino.Level = 'info',
): pino.Logger {
  const options = {
    level,
    base: { pid: process.pid, role },
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (name: string) => ({ level: name }) },
    serializers: { err: loggedError, error: loggedError },
  };
  return pino(options, { write });
}

/** Libraries hang more on their errors: the row that PostgreSQL refused, or a URL with its password. */
function loggedError(error: unknown): unknown {
  if (!types.isNativeError(error)) return error;
  const { type, message, stack } = pino.stdSerializers.err(error);
  return { type, code: 'code' in error ? error.code : undefined, message, stack };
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
