import { YakanError } from '@yakan/core-model';
import type { Attempt, ServiceView } from '@yakan/scheduler';
import { z } from 'zod';
import type { WithAgents } from '../../agents/agents.ts';
import type { WithHomes } from '../../homes/homes.ts';
import { type ServiceCall, serviceOperation } from '../../operation/operation.ts';
import { unitPath } from '../../operation/request-parts.ts';
import { readOutputPiece } from '../../output/kept-output.ts';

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
  { name: 'runs/output', need: 'view' },
  {
    ...attemptRequest,
    ...pieceRequest,
  },
  async (
    { service, manager }: ServiceCall<WithAgents & WithHomes>,
    { stream, offset, limit, ...asked },
  ): Promise<OutputPiece> => {
    const { id, endedAt } = await service.read((view) => findAttempt(view, asked));
    const piece = { attemptId: id, stream, offset, limit };
    return { ...(await readOutputPiece(manager, piece)), ended: endedAt !== undefined };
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
