import { formatClassicDay, type Jp1User } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import type { UnitRef } from '../../state/run.ts';
import { predecessorResult } from '../flow/predecessors.ts';

/** What JP1 tells a job of its run, in its environment. */
export function jobVariables(draft: Draft, ref: UnitRef, user: Jp1User): Record<string, string> {
  const run = draft.run(ref.execId);
  const before = predecessorResult(draft, ref.execId, draft.node(ref));
  return {
    AJSENV: 'YES',
    AJSPRE_ST: before.end,
    AJSPRE_RC: String(before.code),
    AJSNETNAME: run.path,
    AJSJOBNAME: ref.path,
    AJSHOST: draft.rules.hostName,
    AJS_AJSCONF: draft.name,
    AJSEXDATE: formatClassicDay(run.executionDay),
    AJSEXECID: run.execId,
    AJSEXECPID: run.condition?.monitor ?? run.execId,
    JP1_USERNAME: user.name,
  };
}
