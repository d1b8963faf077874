import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { YakanError } from '@yakan/core-model';
import type { Files, OpenFile } from '../../files/files.ts';
import { uncompressedName } from './generation-names.ts';
import { CHUNK_BYTES } from './records.ts';

/** Opens an earlier generation of a log as it was written, though it may have been compressed since. */
export async function openGeneration(files: Files, path: string): Promise<OpenFile> {
  if (uncompressedName(path) === path) return files.open(path);
  if (path.endsWith('.gz')) return gunzipped(await files.open(path));
  throw new YakanError('bad-file', {
    en: 'it is compressed, and not with gzip',
    ja: 'gzip 以外の形式で圧縮されています',
  });
}

/** Reading forwards is cheap, and a step back begins again. Nothing is unpacked to disk, where it might not fit. */
function gunzipped(file: OpenFile): OpenFile {
  let size: number | undefined;
  let window: { chunks: AsyncGenerator<Buffer, void>; at: number; bytes: Buffer } | undefined;
  return {
    async stat() {
      if (size === undefined) {
        let counted = 0;
        for await (const { length } of unpacked(file)) counted += length;
        size = counted;
      }
      return { ...(await file.stat()), size };
    },
    async read(position, length) {
      if (window === undefined || position < window.at) {
        await window?.chunks.return();
        window = { chunks: unpacked(file), at: 0, bytes: Buffer.alloc(0) };
      }
      for (;;) {
        const passed = Math.min(position - window.at, window.bytes.length);
        window.at += passed;
        window.bytes = window.bytes.subarray(passed);
        const next = window.bytes.length < length ? await window.chunks.next() : undefined;
        if (!next?.value) return window.bytes.subarray(0, length);
        window.bytes = Buffer.concat([window.bytes, next.value]);
      }
    },
    realpath: () => file.realpath(),
    async close() {
      await window?.chunks.return();
      await file.close();
    },
  };
}

async function* unpacked(file: OpenFile): AsyncGenerator<Buffer, void> {
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
  // A fault of either stream ends the iteration with it.
  yield* pipeline(Readable.from(chunksOf(file)), gunzip, () => undefined) as AsyncIterable<Buffer>;
}

async function* chunksOf(file: OpenFile): AsyncGenerator<Buffer> {
  for (let at = 0, bytes; (bytes = await file.read(at, CHUNK_BYTES)).length > 0; at += bytes.length)
    yield bytes;
}
