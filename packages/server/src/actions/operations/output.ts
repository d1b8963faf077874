import { EVERY_GROUP, YakanError } from '@yakan/core-model';
import type { QueuedJob } from '@yakan/scheduler';
import type { WithAgents } from '../../agents/agents.ts';
import type { WithHomes } from '../../homes/homes.ts';
import { type Call, managerOperation } from '../../operation/operation.ts';
import { readOutputPiece } from '../../output/kept-output.ts';
import { type OutputPiece, pieceRequest } from '../../runs/operations/output.ts';
import { jobOf } from '../command-jobs.ts';
import { findResult, resultId } from './find-result.ts';

/** A piece of what an action's command wrote. */
export const readActionOutput = managerOperation(
  // Rights go by the action's event.
  { name: 'actions/output', need: 'view' },
  { id: resultId, ...pieceRequest },
  async (call: Call<WithAgents & WithHomes>, { id, ...piece }): Promise<OutputPiece> => {
    const job = await findActionJob(call, id);
    const kept = await readOutputPiece(call.manager, { attemptId: job.attemptId, ...piece });
    return { ...kept, ended: job.end !== undefined };
  },
);

/** The job of an action's command, for a caller who may read its output. */
export async function findActionJob(call: Call, id: number): Promise<QueuedJob> {
  const { result, event } = await findResult(call, id);
  // Everybody sees the events of no group, but what a command makes of one is no more public than the command.
  const isOfAGroup = event?.unit !== undefined || (event?.sender !== undefined && !event.sender.hasAllRights);
  if (!isOfAGroup) call.rights.require('view', EVERY_GROUP, 'actions/output');
  if (result.body.jobNumber === undefined) {
    throw new YakanError('wrong-state', {
      en: `The action ${id} has started no command, so it has no output.`,
      ja: `アクション ${id} はコマンドを実行していないため、出力はありません。`,
    });
  }
  const job = await jobOf(call.manager, result);
  if (!job) {
    throw new YakanError('output-not-found', {
      en: `The output of the action ${id} is gone: it is kept for 7 days.`,
      ja: `アクション ${id} の出力は、保存期間（7 日）を過ぎたため削除されています。`,
    });
  }
  return job;
}
