import { open, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import {
  type AttemptId,
  cutMarkOf,
  errorText,
  keptLength,
  outputFileName,
  systemErrorCode,
  YakanError,
} from '@yakan/core-model';
import type { Attempt, ServiceView } from '@yakan/scheduler';
import { z } from 'zod';
import { serviceOperation } from '../operation.ts';
import { unitPath } from '../request-parts.ts';

const LARGEST_PIECE_BYTES = 1024 * 1024;

export interface OutputPiece {
  readonly base64: string;
  /** Of all that is kept so far. */
  readonly size: number;
  /** The attempt had ended before `size` was taken, so the job itself adds no more. */
  readonly ended: boolean;
  /** The job wrote more than its agent keeps, and what came after `size` bytes was dropped. */
  readonly truncated: boolean;
}

export const attemptRequest = { execId: z.string(), unit: unitPath, attempt: z.int().min(1) };

export const pieceRequest = {
  stream: z.enum(['stdout', 'stderr']),
  offset: z.int().min(0).default(0),
  limit: z.int().min(0).max(LARGEST_PIECE_BYTES).default(LARGEST_PIECE_BYTES),
};

/** A piece of what one attempt of a job wrote. Attempts count from 1, and a `limit` of 0 asks only for the size. */
export const readOutput = serviceOperation(
  {
    ...attemptRequest,
    ...pieceRequest,
  },
  async ({ service, manager }, { stream, offset, limit, ...asked }): Promise<OutputPiece> => {
    const { id, endedAt } = await service.read((view) => findAttempt(view, asked));
    const piece = { stream, offset, limit };
    return { ...(await readKeptPiece(manager.outputDir, id, piece)), ended: endedAt !== undefined };
  },
);

export function findAttempt(
  view: ServiceView,
  { execId, unit, attempt }: z.output<z.ZodObject<typeof attemptRequest>>,
): Attempt {
  if (!view.runs.get(execId)) {
    throw new YakanError('run-not-found', {
      en: `There is no generation ${execId} in ${view.name}. Output is kept only as long as its generation (rg).`,
      ja: `${view.name} に世代 ${execId} はありません。出力は、その世代が保存されている間（rg）だけ残ります。`,
    });
  }
  const ref = { execId, path: unit };
  const { attempts = [] } = view.unit(
    view.unit(ref).formerType ? ref : { execId, path: view.node(ref).path },
  );
  const found = attempts[attempt - 1];
  if (found) return found;
  throw new YakanError('run-not-found', {
    en: `${unit} has no attempt ${attempt} in ${execId}: it has had ${attempts.length}.`,
    ja: `${execId} の ${unit} に ${attempt} 回目の実行はありません（実行回数: ${attempts.length}）。`,
  });
}

export async function readKeptPiece(
  outputDir: string,
  id: AttemptId,
  { stream, offset, limit }: z.output<z.ZodObject<typeof pieceRequest>>,
): Promise<Omit<OutputPiece, 'ended'>> {
  const path = join(outputDir, outputFileName(id, stream));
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
    throw new YakanError('bad-file', {
      en: `The manager cannot read the kept output: ${errorText(error)}`,
      ja: `マネージャーが保存された出力を読み込めません: ${errorText(error)}`,
    });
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
