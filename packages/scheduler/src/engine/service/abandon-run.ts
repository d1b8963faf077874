import { isJob, type Message, statusClass } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import type { Run } from '../../state/run.ts';
import { endUnit } from '../flow/end-unit.ts';
import { overrule } from '../jobs/attempts.ts';
import { stopRun } from '../operations/stop-run.ts';

export function activeRuns(draft: Draft): Run[] {
  return draft.runs.values().filter(({ root }) => statusClass(root.status) === 'running');
}

/** The jobs' processes are left alone, and what they end with is recorded beside the status. */
export function abandonRun(draft: Draft, run: Run, reason: Message): void {
  for (const { path, unit, remote } of draft.graph(run.execId).values()) {
    const ref = { execId: run.execId, path };
    if (remote !== undefined || !isJob(unit) || statusClass(draft.unit(ref).status) !== 'running') continue;
    overrule(draft, ref);
    endUnit(draft, ref, { status: 'unknown', code: -1, reason });
  }
  stopRun(draft, run, 'interrupt');
}
