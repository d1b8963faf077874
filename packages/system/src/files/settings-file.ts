import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import {
  causeOf,
  type ErrorCode,
  type Message,
  SECOND_MS,
  sizeText,
  systemErrorCode,
  TEXT_FILE_LIMITS,
  YakanError,
} from '@yakan/core-model';

const CHUNK_BYTES = 64 * 1024;
const PIPE_WAIT_MS = 5 * SECOND_MS;
const PIPE_POLL_MS = 5;

const SILENT_PIPE: Message = {
  en: 'it is a pipe or device that nothing is written to',
  ja: 'パイプまたはデバイスから何も読み取れません',
};
const TOO_LARGE: Message = {
  en: `it is larger than ${sizeText(TEXT_FILE_LIMITS.settingsBytes)}`,
  ja: `${sizeText(TEXT_FILE_LIMITS.settingsBytes)} を超えています`,
};

/** A file that the service also reads unattended, so that neither a pipe nor a device may hold it up. */
export function readSettingsFile(file: string, code: ErrorCode = 'bad-setting'): Buffer {
  const bytes = readOptionalSettingsFile(file, code);
  if (bytes) return bytes;
  throw unreadable(file, code, { en: 'there is no such file', ja: 'ファイルがありません' });
}

export function readOptionalSettingsFile(file: string, code: ErrorCode = 'bad-setting'): Buffer | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, constants.O_RDONLY | constants.O_NONBLOCK);
    return readAll(descriptor);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(systemErrorCode(error) ?? '')) return undefined;
    throw unreadable(file, code, causeOf(error));
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function readAll(descriptor: number): Buffer {
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  const chunks: Buffer[] = [];
  let [size, waitedMs] = [0, 0];
  for (let count; (count = readReady(descriptor, chunk)) !== 0;) {
    if (count === undefined) {
      if ((waitedMs += PIPE_POLL_MS) > PIPE_WAIT_MS) throw new YakanError('bad-file', SILENT_PIPE);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PIPE_POLL_MS);
    } else {
      if ((size += count) > TEXT_FILE_LIMITS.settingsBytes) throw new YakanError('bad-file', TOO_LARGE);
      chunks.push(Buffer.from(chunk.subarray(0, count)));
    }
  }
  // A pipe without a writer would pass for an empty file.
  if (size === 0 && fstatSync(descriptor).isFIFO()) throw new YakanError('bad-file', SILENT_PIPE);
  return Buffer.concat(chunks);
}

/** Nothing while a pipe has a writer and no bytes. */
function readReady(descriptor: number, chunk: Buffer): number | undefined {
  try {
    return readSync(descriptor, chunk);
  } catch (error) {
    if (systemErrorCode(error) === 'EAGAIN') return undefined;
    throw error;
  }
}

function unreadable(file: string, code: ErrorCode, { en, ja }: Message): YakanError {
  return new YakanError(code, { en: `Cannot read ${file}: ${en}`, ja: `${file} を読み込めません: ${ja}` });
}
