import { constants } from 'node:fs';
import { open, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { cutMarkOf } from '@yakan/protocol/agent/output-cut.ts';
import { outputFileName, type OutputRequest } from '@yakan/protocol/agent/protocol.ts';
import { syncFolder } from '@yakan/system/files/atomic-write.ts';

/** Writes a piece where it belongs, unless that would leave a gap, and gives the size of what is kept. */
export async function storeOutput(outputDir: string, piece: OutputRequest): Promise<number> {
  const { attemptId, stream, offset, last, truncated } = piece;
  const path = join(outputDir, outputFileName(attemptId, stream));
  const file = await open(path, constants.O_WRONLY | constants.O_CREAT, 0o600);
  try {
    const { size } = await file.stat();
    if (offset > size) return size;
    const bytes = Buffer.from(piece.base64, 'base64');
    for (let done = 0; done < bytes.length;)
      done += (await file.write(bytes, done, bytes.length - done, offset + done)).bytesWritten;
    const end = offset + bytes.length;
    if (truncated) await writeFile(cutMarkOf(path), `${end}\n`, { mode: 0o600 });
    if (!last) return Math.max(size, end);
    // The host is about to delete its copy.
    await file.truncate(end);
    await Promise.all([file.sync(), syncFolder(outputDir)]);
    return end;
  } finally {
    await file.close();
  }
}
