import {
  childrenOf,
  findUnit,
  hasEnded,
  isJobnet,
  rootJobnetPath,
  rootJobnetPaths,
  statusClass,
  type Unit,
  type UnitPath,
  type UnitSource,
  YakanError,
} from '@yakan/core-model';
import { buildUnit, plainValues } from '@yakan/definition-parser';
import type { ServiceView } from '@yakan/scheduler';
import { editedPath, type TreeEdit } from './tree-edit.ts';

/**
 * What JP1's commands refuse beyond the engine's own rules, which look only at the resulting tree: replacing
 * what is registered, even by its like, and editing a suspended jobnet without `-S`.
 */
export function checkRegistrations(view: ServiceView, edit: TreeEdit, suspendedAllowed: boolean): void {
  const path = editedPath(edit);
  const existing = findUnit(view.definitions, path);
  const root = rootJobnetPath(view.definitions, edit.kind === 'put' ? edit.parent : path);
  const registration = root === undefined ? undefined : view.registrations.get(root);

  if (edit.kind === 'put' && existing) {
    const replaced = root === undefined ? [...rootJobnetPaths(existing, path)] : [];
    const registered = replaced.find((each) => view.registrations.get(each));
    if (registered) throw cannotReplace(path, registered);
    if (registration && !registration.suspended) throw notSuspended(path, registration.path);
    if (registration && isRunning(view, registration.path, path)) {
      throw new YakanError('wrong-state', {
        en: `${path} is running, so it cannot be replaced.`,
        ja: `${path} は実行中のため上書きできません。`,
      });
    }
  }

  if (
    edit.kind === 'rewrite' &&
    registration &&
    existing?.kind === 'connector' &&
    changesConnection(existing, edit.source)
  ) {
    throw new YakanError(
      'wrong-state',
      {
        en: `The jobnet connector ${path} cannot be connected elsewhere while ${registration.path} is registered.`,
        ja: `${registration.path} の実行登録中は、ジョブネットコネクタ ${path} の接続先を変更できません。`,
      },
      {
        en: 'Cancel the registration with ajsleave first.',
        ja: '先に ajsleave で実行登録を解除してください。',
      },
    );
  }

  if (!registration?.suspended || suspendedAllowed) return;
  if (edit.kind === 'rewrite' ? changesRelations(view, path, edit.source) : path !== root) {
    throw new YakanError(
      'wrong-state',
      {
        en: `${registration.path} is registered for execution, and suspended.`,
        ja: `${registration.path} は実行登録されていて、サスペンド中です。`,
      },
      {
        en: 'Give -S to change its units and relations.',
        ja: '配下のユニットや関連線を変更するには -S を指定してください。',
      },
    );
  }
}

function isRunning(view: ServiceView, root: UnitPath, path: UnitPath): boolean {
  return view
    .runsOf(root)
    .some(
      ({ execId, root: { status } }) =>
        !hasEnded(status) &&
        view.graph(execId).has(path) &&
        statusClass(view.unit({ execId, path }).status) === 'running',
    );
}

function changesConnection(connector: Unit, source: UnitSource): boolean {
  const connection = (unit: Unit): string =>
    JSON.stringify(plainValues(unit, ['ncr', 'ncex', 'nchn', 'ncsv']));
  return connection(connector) !== connection(buildUnit(source, []));
}

function changesRelations({ definitions }: ServiceView, path: UnitPath, source: UnitSource): boolean {
  const before = findUnit(definitions, path);
  if (!before || !isJobnet(before)) return false;
  const after = buildUnit(source, childrenOf(before));
  return !isJobnet(after) || JSON.stringify(before.relations) !== JSON.stringify(after.relations);
}

function cannotReplace(path: UnitPath, registered: UnitPath): YakanError {
  return new YakanError(
    'wrong-state',
    {
      en: `${path} cannot be replaced, because ${path === registered ? 'it' : registered} is registered for execution.`,
      ja: `${registered} が実行登録されているため、${path === registered ? '' : `${path} を`}上書きできません。`,
    },
    {
      en: 'Cancel the registration with ajsleave first, or book the new definition with ajsrelease.',
      ja: '先に ajsleave で実行登録を解除するか、ajsrelease で新しい定義をリリース登録してください。',
    },
  );
}

function notSuspended(path: UnitPath, root: UnitPath): YakanError {
  return new YakanError(
    'wrong-state',
    {
      en: `${path} cannot be replaced, because ${root} is registered for execution.`,
      ja: `${root} が実行登録されているため、${path} を上書きできません。`,
    },
    {
      en: 'Suspend it with ajssuspend -S and give -S, or cancel its registration with ajsleave.',
      ja: 'ajssuspend -S でサスペンドして -S を指定するか、ajsleave で実行登録を解除してください。',
    },
  );
}
