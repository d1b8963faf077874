import {
  childPath,
  hasEnded,
  isJobnet,
  type JobGroup,
  type Jobnet,
  parentPath,
  statusClass,
  type TreeChange,
  treeChanges,
  findUnit,
  type UnitPath,
  walkUnits,
  YakanError,
} from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import { flowGraph } from '../../state/flow-graph.ts';
import type { OccurrenceRecord } from '../../state/occurrence-record.ts';
import { isPending } from '../../state/run.ts';
import { timerKey } from '../../state/service-state.ts';
import { refitPendingRuns } from './next-run-edits.ts';
import { noteOverdue } from './notes.ts';
import { nextRunOf } from './planner.ts';
import { replan } from './replan.ts';

/** Takes an edited tree. Planned runs follow it; fixed and running ones do not. */
export function redefine(draft: Draft, definitions: JobGroup, fromNextRun = false): void {
  const changes = [...treeChanges(draft.definitions, definitions)];
  for (const change of changes) checkAllowed(draft, change, fromNextRun);
  draft.definitions = definitions;
  followRenames(draft, changes);

  for (const { path, before, after } of changes) {
    if (!after && draft.releases.get(path)) {
      draft.releases.delete(path);
      draft.timers.delete(timerKey({ kind: 'release', path }));
    }
    const registration = draft.registrations.get(path);
    if (!registration) continue;
    if ((fromNextRun || registration.suspended) && before && isJobnet(before))
      refitPendingRuns(draft, path, flowGraph(before, path));
    for (const { execId } of draft.runsOf(path).filter(isPending)) draft.visit({ execId, path });
  }
  for (const path of affectedPlans(draft, changes)) {
    const before = nextRunOf(draft, path);
    replan(draft, path);
    const after = nextRunOf(draft, path);
    if (after && after.execId !== before?.execId) noteOverdue(draft, after);
  }
  for (const { path } of changes) draft.runsChanged(path);
}

/** A root jobnet that is renamed or moved has made the same runs, and must not make today's again. */
function followRenames(draft: Draft, changes: readonly TreeChange[]): void {
  const contentOf = (jobnet: Jobnet): string =>
    JSON.stringify([...walkUnits(jobnet, '')].map(({ path, unit }) => [path, unit.source.parameters]));
  const records = new Map<string, OccurrenceRecord[]>();
  for (const { path, before, after } of changes) {
    const record = !after && draft.occurrenceRecords.get(path);
    if (record && before && isJobnet(before))
      records.set(contentOf(before), [...(records.get(contentOf(before)) ?? []), record]);
  }
  for (const { path, before, after } of records.size > 0 ? changes : []) {
    const record = !before && after && isJobnet(after) && records.get(contentOf(after))?.shift();
    if (record) draft.occurrenceRecords.set(path, { ...record, path });
  }
}

function checkAllowed(draft: Draft, { path, before, after }: TreeChange, fromNextRun: boolean): void {
  const registration = draft.registrations.get(path);
  if (!registration || !before || !isJobnet(before)) return;
  if (!after || !isJobnet(after)) {
    throw new YakanError(
      'wrong-state',
      {
        en: `${path} is registered for execution, so it cannot be deleted or moved.`,
        ja: `${path} は実行登録されているため、削除・移動できません。`,
      },
      {
        en: 'Cancel its registration with ajsleave first.',
        ja: '先に ajsleave で実行登録を解除してください。',
      },
    );
  }
  if (registration.suspended && fromNextRun) {
    throw new YakanError(
      'wrong-state',
      {
        en: `${path} is suspended, and releasing it would carry the change into the runs that have started.`,
        ja: `${path} はサスペンド中です。解除すると、開始済みの世代にも変更が反映されてしまいます。`,
      },
      {
        en: 'Release the suspension with ajssuspend -C first.',
        ja: '先に ajssuspend -C でサスペンドを解除してください。',
      },
    );
  }
  if (registration.suspended) {
    checkSuspendedEdit(draft, path, before, after);
  } else if (!fromNextRun && structureOf(before) !== structureOf(after)) {
    throw new YakanError(
      'wrong-state',
      {
        en: `${path} is registered for execution, so its units and relations cannot be changed.`,
        ja: `${path} は実行登録されているため、ユニットや関連線を変更できません。`,
      },
      {
        en: 'Suspend it with ajssuspend -S, or cancel its registration with ajsleave.',
        ja: 'ajssuspend -S でサスペンドするか、ajsleave で実行登録を解除してください。',
      },
    );
  }
}

function checkSuspendedEdit(draft: Draft, root: UnitPath, before: Jobnet, after: Jobnet): void {
  const [old, edited] = [flowGraph(before, root), flowGraph(after, root)];
  const differs = (path: UnitPath): boolean => old.get(path)?.unit.kind !== edited.get(path)?.unit.kind;
  const refuse = (en: string, ja: string): YakanError => new YakanError('wrong-state', { en, ja });
  for (const { path, unit } of [...old.values(), ...edited.values()]) {
    if (unit.kind === 'connector' && differs(path)) {
      throw refuse(
        `The jobnet connector ${path} cannot be added or deleted while its jobnet is registered.`,
        `実行登録中はジョブネットコネクタ ${path} を追加・削除できません。`,
      );
    }
  }
  for (const {
    execId,
    root: { status },
  } of draft.runsOf(root)) {
    if (hasEnded(status)) continue;
    const [path] =
      draft
        .touchedUnits(execId)
        .find(([each, unit]) => statusClass(unit.status) === 'running' && differs(each)) ?? [];
    if (path)
      throw refuse(`${path} is running, so it cannot be deleted.`, `${path} は実行中のため削除できません。`);
  }
}

function structureOf(jobnet: Jobnet): string {
  const lines = [...walkUnits(jobnet, '')].flatMap(({ path, unit }) => [
    `${path} ${unit.kind}`,
    ...(isJobnet(unit) ? unit.relations.map(({ from, to, kind }) => `${path} ${from} ${to} ${kind}`) : []),
  ]);
  return lines.sort().join('\n');
}

/** A calendar may be used from anywhere through `jc`. A jobnet's rules concern only itself and, through `ejn`, its siblings. */
function affectedPlans(draft: Draft, changes: readonly TreeChange[]): Set<UnitPath> {
  const ownKeys = (group: TreeChange['before']): string | undefined =>
    group?.kind === 'job-group'
      ? JSON.stringify(group.source.parameters.filter(({ key }) => key !== 'el'))
      : undefined;
  if (changes.some(({ before, after }) => ownKeys(before) !== ownKeys(after))) {
    return new Set(draft.registrations.values().map(({ path }) => path));
  }
  const paths = new Set(changes.map(({ path }) => path));
  const affected = new Set(paths);
  for (const groupPath of new Set([...paths].map(parentPath))) {
    const group = findUnit(draft.definitions, groupPath);
    for (const sibling of group?.kind === 'job-group' ? group.children.filter(isJobnet) : []) {
      const { exclusiveJobnet } = sibling.schedule;
      if (exclusiveJobnet && paths.has(childPath(groupPath, exclusiveJobnet)))
        affected.add(childPath(groupPath, sibling.name));
    }
  }
  return affected;
}
