import { rmSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import type { AttemptId } from '@yakan/core-model';
import { cutMarkOf } from '@yakan/protocol/agent/output-cut.ts';
import { outputFileName, type OutputStream } from '@yakan/protocol/agent/protocol.ts';

export type KeptOutput = Readonly<Record<OutputStream, string>>;

export function keptOutput(outputDir: string, id: AttemptId): KeptOutput {
  return {
    stdout: join(outputDir, outputFileName(id, 'stdout')),
    stderr: join(outputDir, outputFileName(id, 'stderr')),
  };
}

export function discardOutput(outputDir: string, id: AttemptId): void {
  for (const path of Object.values(keptOutput(outputDir, id)))
    for (const file of [path, cutMarkOf(path)]) rmSync(file, { force: true });
}

/** In base64. */
export async function readPiece(path: string, from: number, to: number): Promise<string> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(to - from), 0, to - from, from);
    return buffer.toString('base64', 0, bytesRead);
  } finally {
    await file.close();
  }
}
