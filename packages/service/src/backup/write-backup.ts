import { createHash } from 'node:crypto';
import { createWriteStream, existsSync, realpathSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { syncFolder, writeAtomically } from '@yakan/system/files/atomic-write.ts';
import { writingTo } from '@yakan/system/files/whole-file.ts';
import { STOP_SIGNALS } from '@yakan/system/processes/stop-signals.ts';
import { type Contents, countPart, type Header, type Part, type Trailer } from './backup-format.ts';

/** The batch has the first call on the processor. */
const COMPRESSION = { level: 1, chunkSize: 256 * 1024 };

/** After a crash or a full disk, the file is the old one or the whole new one. */
export async function writeBackup(
  file: string,
  header: Header,
  parts: AsyncIterable<Part>,
): Promise<Contents> {
  const contents = { header, rows: 0, files: 0 };
  async function* lines(): AsyncGenerator<string> {
    const hash = createHash('sha256');
    const lineOf = (record: Header | Part | Trailer): string => {
      const line = `${JSON.stringify(record)}\n`;
      hash.update(line);
      return line;
    };
    yield lineOf(header);
    for await (const part of parts) {
      countPart(contents, part);
      yield lineOf(part);
    }
    yield lineOf({ kind: 'end', sha256: hash.copy().digest('hex') });
  }

  await writingTo(file, async () => {
    if (statSync(file, { throwIfNoEntry: false })?.isFile() === false) throw new Error('not a regular file');
    const target = existsSync(file) ? realpathSync(file) : file;
    const stopped = new AbortController();
    const stop = (): void => stopped.abort();
    for (const signal of STOP_SIGNALS) process.once(signal, stop);
    try {
      await writeAtomically(target, (draft) => {
        const sink = createWriteStream(draft, { flags: 'wx', mode: 0o600, flush: true });
        return pipeline(lines, createGzip(COMPRESSION), sink, { signal: stopped.signal });
      });
      await syncFolder(dirname(target));
    } finally {
      for (const signal of STOP_SIGNALS) process.off(signal, stop);
    }
  });
  return contents;
}
