import { appendFileSync, copyFileSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { languageOf } from '@yakan/core-model';
import type { LogFiles } from '@yakan/server';
import { readLine, replaceFile } from '@yakan/system/files/state-files.ts';
import type { Home } from '../home/home.ts';
import type { Settings } from '../settings/settings.ts';
import { type LogEntry, logLine } from './log-lines.ts';

const MOST_BYTES = 40 * 1024 * 1024;
const MODE = 0o640;

interface Position {
  readonly file: 1 | 2;
  readonly lastId?: number;
  /** Noted before it is appended, so that a write which a crash or a full disk cut short can be finished. */
  readonly pending?: { readonly offset: number; readonly text: string };
}

/** As in JP1, the default service has the folder itself, and each of the others one below `schedule`. */
export function logFilesOf(
  home: Home,
  { services, schedulerLogDir = home.logDir }: Settings,
  service: string,
): LogFiles {
  const folder = service === services[0] ? schedulerLogDir : join(schedulerLogDir, 'schedule', service);
  return new SchedulerLogFiles(service, folder, join(home.runDir, `log-position-${service}.json`));
}

/** `ajs-log1.log` and `ajs-log2.log`, which take turns as JP1's do: when one is full, the other is emptied and used. */
export class SchedulerLogFiles implements LogFiles {
  private position: Position;

  constructor(
    private readonly service: string,
    private readonly folder: string,
    private readonly positionFile: string,
    private readonly mostBytes = MOST_BYTES,
  ) {
    this.position = readPosition(positionFile);
  }

  lastId(): number | undefined {
    this.finishPending();
    return this.position.lastId;
  }

  append(entries: readonly LogEntry[], lastId: number): void {
    this.finishPending();
    const language = languageOf(process.env);
    const text = entries.map((entry) => `${logLine(this.service, entry, language)}\n`).join('');
    if (text !== '' && this.size() > 0 && this.size() + Buffer.byteLength(text) > this.mostBytes)
      this.rotate('change');
    this.save({ file: this.position.file, lastId, pending: { offset: this.size(), text } });
    this.finishPending();
  }

  rotate(how: 'change' | 'copy'): string {
    const { file, lastId } = this.position;
    const other = file === 1 ? 2 : 1;
    if (how === 'copy') copyFileSync(this.path(file), this.path(other));
    const next = how === 'copy' ? file : other;
    writeFileSync(this.path(next), '', { mode: MODE });
    this.save({ file: next, lastId });
    return this.path(file);
  }

  private finishPending(): void {
    const { pending, ...position } = this.position;
    if (!pending) return;
    mkdirSync(this.folder, { recursive: true });
    const written = Math.max(0, this.size() - pending.offset);
    appendFileSync(this.path(position.file), Buffer.from(pending.text).subarray(written), { mode: MODE });
    this.save(position);
  }

  private save(position: Position): void {
    replaceFile(this.positionFile, JSON.stringify(position), { flush: false });
    this.position = position;
  }

  private size(): number {
    return statSync(this.path(this.position.file), { throwIfNoEntry: false })?.size ?? 0;
  }

  private path(file: Position['file']): string {
    return join(this.folder, `ajs-log${file}.log`);
  }
}

/** After a power cut it may be empty or torn. The files then go on from the present. */
function readPosition(file: string): Position {
  try {
    return JSON.parse(readLine(file) ?? '') as Position;
  } catch {
    return { file: 1 };
  }
}
