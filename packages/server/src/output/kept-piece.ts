import { open, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { systemErrorCode, withCause, YakanError } from '@yakan/core-model';
import { cutMarkOf, keptLength } from '@yakan/protocol/agent/output-cut.ts';
import { type KeptPiece, outputFileName, type PieceWanted } from '@yakan/protocol/agent/protocol.ts';

/** From this home's folder alone. */
export async function readKeptPiece(
  outputDir: string,
  { attemptId, stream, offset, limit }: PieceWanted,
): Promise<KeptPiece> {
  const path = join(outputDir, outputFileName(attemptId, stream));
  try {
    const handle = await open(path);
    try {
      const written = (await handle.stat()).size;
      const mark = await readCutMark(path);
      const size = keptLength(written, mark);
      const buffer = Buffer.allocUnsafe(Math.max(0, Math.min(limit, size - offset)));
      const { bytesRead } = await handle.read(buffer, 0, buffer.length, offset);
      return { base64: buffer.toString('base64', 0, bytesRead), size, truncated: mark !== undefined };
    } finally {
      await handle.close();
    }
  } catch (error) {
    // A stream that got nothing may have no file.
    if (systemErrorCode(error) === 'ENOENT') return { base64: '', size: 0, truncated: false };
    throw new YakanError(
      'bad-file',
      withCause(
        { en: 'The manager cannot read the kept output', ja: 'マネージャーが保存された出力を読み込めません' },
        error,
      ),
    );
  }
}

async function readCutMark(path: string): Promise<string | undefined> {
  try {
    return await readFile(cutMarkOf(path), 'utf8');
  } catch (error) {
    if (systemErrorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}
