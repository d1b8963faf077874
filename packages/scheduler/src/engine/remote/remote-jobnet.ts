/**
 * A remote jobnet is one attempt, which the manager carries out on a peer. The units inside never move by
 * this engine's rules: they only mirror what the peer says, so nothing in them can start here.
 */
import { type AttemptId, expandMacros, hasEnded, type Jobnet, statusClass } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import { type FlowNode, subtree } from '../../state/flow-graph.ts';
import type { ExecId, UnitRef } from '../../state/run.ts';
import type { Dispatch } from '../../state/service-state.ts';
import type { ServiceView } from '../../state/service-view.ts';
import { macrosAt } from '../events/event-macros.ts';
import { dispatch, hasJob, openDispatches } from '../jobs/attempts.ts';
import { jp1User } from '../jobs/jp1-user.ts';
import { wrongType } from '../operations/refusal.ts';

/** Whether the unit is a remote jobnet, or lies within one. */
export function runsElsewhere(view: ServiceView, execId: ExecId, { remote }: FlowNode): boolean {
  return remote !== undefined && !view.unit({ execId, path: remote.path }).rehearsedHere;
}

export function isMirrored(view: ServiceView, execId: ExecId, node: FlowNode): boolean {
  return node.remote !== node && runsElsewhere(view, execId, node);
}

export function sendToPeer(draft: Draft, ref: UnitRef, { remoteManager = '' }: Jobnet): void {
  const macros = macrosAt(draft, ref);
  const user = jp1User(draft, draft.run(ref.execId));
  const name = expandMacros(remoteManager, macros);
  dispatch(draft, ref, { kind: 'peer', name }, () => ({ kind: 'remote-jobnet', user, macros }));
}

export function passInterruptOn(draft: Draft, ref: UnitRef): void {
  for (const attempt of openDispatches(draft, ref))
    draft.dispatches.set(attempt.attemptId, { ...attempt, remote: { ...attempt.remote, interrupt: true } });
}

/** Whether the remote jobnet's status still depends on this attempt. */
export function isAwaited(draft: Draft, attempt: Dispatch): boolean {
  return (
    hasJob(draft, attempt) &&
    !attempt.remote?.isOver &&
    openDispatches(draft, attempt).some(({ attemptId }) => attemptId === attempt.attemptId) &&
    statusClass(draft.unit(attempt).status) === 'running'
  );
}

/** A plan inside is sent along with the jobnet, so it may be changed until then. Nothing else may be done there. */
export function refuseInsideRemote(view: ServiceView, ref: UnitRef, unlessWaiting = false): void {
  const node = view.node(ref);
  if (!node.remote || !isMirrored(view, ref.execId, node)) return;
  const { path } = node.remote;
  if (unlessWaiting && statusClass(view.unit({ ...ref, path }).status) === 'waiting') return;
  throw wrongType(ref, {
    en: `it is inside the remote jobnet ${path}, which is operated here only as a whole`,
    ja: `リモートジョブネット ${path} の配下のユニットは、このマネージャーからは個別に操作できません`,
  });
}

/** A rehearsal has no peer, so it runs the contents as those of an ordinary jobnet. */
export function rehearseHere(draft: Draft, attemptId: AttemptId): void {
  const attempt = draft.dispatches.get(attemptId);
  if (!attempt) return;
  const wasAwaited = isAwaited(draft, attempt);
  draft.dispatches.delete(attemptId);
  if (!wasAwaited) return;
  const { execId, path } = attempt;
  draft.updateUnit({ execId, path }, { rehearsedHere: true, attempts: undefined });
  for (const node of subtree(draft.node(attempt))) {
    const ref = { execId, path: node.path };
    const { status } = draft.unit(ref);
    // What the peer is running at this moment has no attempt here, and starts again.
    if (node.children.length === 0 && node.path !== path && !hasEnded(status))
      draft.updateUnit(ref, { status: 'term-wait' });
    draft.visit(ref);
  }
}
