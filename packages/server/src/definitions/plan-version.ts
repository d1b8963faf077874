import { createHash } from 'node:crypto';
import { type JobGroup, type UnitPath, YakanError } from '@yakan/core-model';
import { type Edit, type ServiceView, startedAtOnce, tryOut } from '@yakan/scheduler';
import { visibilityOf } from '../access/visibility.ts';
import { treeVersion } from './tree-version.ts';

/**
 * What a preview holds for: the definitions as they were, and the jobnets that it said would start at once. Time alone
 * can add to those, when a new start time passes while the preview is being read.
 */
export function planVersion(definitions: JobGroup, startingAtOnce: readonly UnitPath[]): string {
  const version = treeVersion(definitions);
  if (startingAtOnce.length === 0) return version;
  return `${version}-${createHash('sha256').update(startingAtOnce.toSorted().join('\n')).digest('hex').slice(0, 8)}`;
}

export function requireSameDefinitions(view: ServiceView, version: string): void {
  if (version.split('-')[0] === treeVersion(view.definitions)) return;
  throw outdated(
    `The definitions of ${view.name} have changed since the plan was made, so nothing was applied.`,
    `計画の作成後に ${view.name} の定義が変更されたため、何も適用しませんでした。`,
  );
}

export function requireForeseenStarts(view: ServiceView, version: string, edit: Edit): void {
  const starting = startedAtOnce(view, tryOut(view, { kind: 'define', ...edit }).changes);
  if (starting.length === 0 || version === planVersion(view.definitions, starting)) return;
  const visibility = visibilityOf(view);
  const names = starting.filter((path) => visibility.sees(path)).join(', ');
  throw outdated(
    `Applying this now would start ${names || 'a jobnet'} at once, which the plan did not say, so nothing was applied.`,
    `いま適用すると${names ? ` ${names} ` : 'ジョブネット'}が直ちに開始されますが、計画にはなかったため、何も適用しませんでした。`,
  );
}

function outdated(en: string, ja: string): YakanError {
  return new YakanError(
    'stale-version',
    { en, ja },
    { en: 'Make the plan again, and read it.', ja: 'もう一度計画を作成して、内容を確認してください。' },
  );
}
