import { formatDay, hasEnded, type Message, statusClass } from '@yakan/core-model';
import {
  type ExecId,
  isPending,
  owedUnits,
  progressOf,
  type Run,
  type ServiceView,
  type UnitRef,
} from '@yakan/scheduler';
import { visibilityOf } from '../access/visibility.ts';

const NAMES_SHOWN = 5;

/** What a run still owes, and the two ways on. */
export function owedNote(view: ServiceView, execId: ExecId): Message | undefined {
  const run = view.runs.get(execId);
  const owed = run ? owedUnits(view, execId) : [];
  if (!run || owed.length === 0) return run && stoppedNote(view, run);
  const shown = owed.filter((path) => visibilityOf(view).sees(path)).slice(0, NAMES_SHOWN);
  const more = owed.length - shown.length;
  const [root, unit] = [`${run.path}:${execId}`, `${shown[0] ?? 'UNIT'}:${execId}`];
  const [them, each] = owed.length > 1 ? ['them', 'each'] : ['it', 'it'];
  const verdict = hasEnded(run.root.status) ? `stays ${run.root.status}` : 'will not end normally';
  return {
    en: `${root} ${verdict}, since it has not run ${shown.join(', ')}${more > 0 ? ` and ${more} more` : ''}. Run ${them} with "ajsrerun ${root}", or leave ${each} out with "ajsplan -p ${unit}".`,
    ja: `${root} は ${shown.join('、')}${more > 0 ? ` ほか ${more} 件` : ''} が未実行のため、正常終了になりません。「ajsrerun ${root}」で実行するか、「ajsplan -p ${unit}」で実行対象から外してください。`,
  };
}

/** A run that was stopped keeps that status until it is rerun, even with nothing left to run. */
function stoppedNote(view: ServiceView, run: Run): Message | undefined {
  if (!run.stopped || !hasEnded(run.root.status) || progressOf(view, [run])[0]?.failed) return undefined;
  const root = `${run.path}:${run.execId}`;
  return {
    en: `${root} owes nothing more, and stays ${run.stopped} until "ajsrerun ${root}" ends it, which starts no job.`,
    ja: `${root} に未実行のユニットはありません。「ajsrerun ${root}」で終了させてください（ジョブは実行されません）。`,
  };
}

/** The latest run of a root jobnet that was not skipped, if it failed. */
export function latestFailure(view: ServiceView, root: string): Run | undefined {
  const latest = view
    .runsOf(root)
    .filter((run) => run.root.startedAt && !run.monitor)
    .reduce<Run | undefined>((a, b) => ((a?.order ?? -1) > (b.order ?? -1) ? a : b), undefined);
  return latest && statusClass(latest.root.status) === 'abnormal' ? latest : undefined;
}

/** Beside a failed run, a change that names no generation could mean that one or the next. */
export function whichRunNote(view: ServiceView, { execId, path }: UnitRef): Message | undefined {
  const run = view.runs.get(execId);
  const failed = run && path !== run.path ? latestFailure(view, run.path) : undefined;
  if (!run || !failed || (failed !== run && !isPending(run))) return undefined;
  const date = formatDay(run.executionDay);
  if (failed === run) {
    return {
      en: `${path} was changed in ${execId}, the failed run of ${date}.`,
      ja: `${date} の異常終了した世代 ${execId} の ${path} を変更しました。`,
    };
  }
  const named = `${path}:${failed.execId}`;
  return {
    en: `${path} was changed in ${execId}, the coming run of ${date}. To change it in the run that failed, name ${named}.`,
    ja: `${date} の実行予定 ${execId} の ${path} を変更しました。異常終了した世代を変更するには ${named} を指定してください。`,
  };
}
