import { findUnit, hasEnded, type Message, statusClass, type UnitPath } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import { flowGraph, type FlowNode } from '../../state/flow-graph.ts';
import type { Run, UnitRef } from '../../state/run.ts';
import { countedStatus } from '../../state/left-out.ts';
import { definitionForMending } from '../flow/owed.ts';
import { planJobnets } from '../registration/generations.ts';
import { refusal } from './refusal.ts';
import { followContents } from './relabel.ts';
import { renamedUnits } from './renamed-units.ts';

const ADDED: Message = {
  en: 'it was added after its jobnet had ended',
  ja: '上位ジョブネットの終了後に追加されました',
};

export interface Edits {
  readonly added: readonly FlowNode[];
  /** Old paths by new. */
  readonly renamed: ReadonlyMap<UnitPath, UnitPath>;
}

/**
 * Moves a run over to its jobnet as it is defined now, since the usual repair is to mend a job and rerun it.
 * An added unit is owed, and a renamed one keeps its result.
 */
export function takeCurrentDefinition(draft: Draft, run: Run): Edits {
  const { execId } = run;
  const jobnet = definitionForMending(draft, run);
  const [before, after] = [draft.graph(execId), flowGraph(jobnet, run.path)];
  if (before === after || !run.root.startedAt) {
    draft.keepDefinition(execId, jobnet);
    return { added: [], renamed: new Map() };
  }

  const isSame = (path: UnitPath): boolean => before.get(path)?.unit.kind === after.get(path)?.unit.kind;
  const records = new Map(draft.touchedUnits(execId));
  for (const [path, { status }] of records) {
    if (statusClass(status) !== 'running' || isSame(path)) continue;
    const why = {
      en: 'an edit has removed or renamed it, so wait for it to end',
      ja: '定義の変更で削除または改名されているため、終了を待ってください',
    };
    throw refusal(draft, { execId, path }, why);
  }

  const renamed = renamedUnits(before, after);
  const fresh = [...after.values()].filter(({ parent, path }) => parent && !isSame(path));
  for (const { path } of fresh) if (records.has(path)) draft.forgetUnit({ execId, path });
  draft.keepDefinition(execId, jobnet);
  for (const [path, { unit }] of before)
    if (!after.has(path) && records.get(path)?.attempts)
      draft.updateUnit({ execId, path }, { formerType: unit.type });
  const added = fresh.filter(({ path }) => !renamed.has(path));
  const isAdded = new Set(added.map(({ path }) => path));
  const registeredOn = draft.registrations.get(run.path)?.entry.day ?? run.executionDay;
  planJobnets(draft, run, registeredOn, (path) => isAdded.has(path));

  for (const { path, parent } of fresh) {
    const ref = { execId, path };
    const old = records.get(renamed.get(path) ?? '');
    if (old) draft.updateUnit(ref, { ...old, parkedOn: undefined });
    else
      draft.updateUnit(ref, { added: isAdded.has(path) || undefined, attempts: records.get(path)?.attempts });
    const { status } = draft.unit({ execId, path: parent?.path ?? run.path });
    if (hasEnded(status) && !(old && hasEnded(old.status))) {
      draft.standDown(ref);
      draft.updateUnit(ref, { status: status === 'bypass' ? status : 'unexec', reason: ADDED });
    }
  }
  for (const { path, unit } of fresh.toReversed()) {
    const ref = { execId, path };
    const kind = statusClass(countedStatus(draft.unit(ref)));
    if (!unit.recovery && (kind === 'not-run' || renamed.has(path))) followContents(draft, ref);
  }
  // Relations may have changed too.
  for (const path of after.keys()) draft.visit({ execId, path });
  return { added, renamed };
}

/** An operator may name a unit that was added since the run ended, to leave it out or to rerun it. */
export function takeDefinitionThatHas(draft: Draft, { execId, path }: UnitRef): void {
  const run = draft.run(execId);
  if (hasEnded(run.root.status) && !run.monitor && !draft.graph(execId).has(path))
    if (findUnit(draft.definitions, path)) takeCurrentDefinition(draft, run);
}
