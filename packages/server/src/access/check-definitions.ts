import { isDeepStrictEqual } from 'node:util';
import { childPath, childrenOf, findChild, isJobnet, type Unit, type UnitPath } from '@yakan/core-model';
import { notPermitted, type Rights } from './rights.ts';

/**
 * Refuses unless the caller may make every difference between two versions of a unit. It looks only at the
 * result, so defining, editing, copying, importing and restoring are all held to the same rules.
 */
export function checkDefinitionChange(rights: Rights, before: Unit, after: Unit, path: UnitPath): void {
  checkUnit(rights, before, after, path);
}

/** Says whether anything differs at or below the unit. */
function checkUnit(
  rights: Rights,
  before: Unit | undefined,
  after: Unit | undefined,
  path: UnitPath,
): boolean {
  if (before === after) return false;
  const versions = [before, after].flatMap((unit) => unit ?? []);
  const isRewritten = !isDeepStrictEqual(before?.source, after?.source);
  const mayEdit = (): void => {
    for (const { source } of versions) rights.require('edit', source.resourceGroup, path);
  };
  if (isRewritten) {
    mayEdit();
    if (before && after) checkAttributes(rights, before, after, path);
    if (after) checkJobUser(rights, after, path);
  }

  let differsBelow = false;
  for (const name of new Set(versions.flatMap((unit) => childrenOf(unit).map((child) => child.name)))) {
    const [old, current] = [before && findChild(before, name), after && findChild(after, name)];
    // What a job group holds is the group's business. In a jobnet, so is what each unit does.
    if (!old || !current) mayEdit();
    if (checkUnit(rights, old, current, childPath(path, name))) differsBelow = true;
  }
  if (differsBelow && versions.some(isJobnet)) mayEdit();
  return isRewritten || differsBelow;
}

function checkAttributes(rights: Rights, { source: old }: Unit, { source }: Unit, path: UnitPath): void {
  if (old.owner === source.owner && old.resourceGroup === source.resourceGroup) return;
  if (old.owner === rights.user || rights.holds('administer', old.resourceGroup)) return;
  throw notPermitted({
    en: `The user ${rights.user} is not permitted: only its owner or a JP1_AJS_Admin changes the owner or the resource group of ${path}.`,
    ja: `ユーザー ${rights.user} には権限がありません。${path} の所有者と JP1 資源グループを変更できるのは、所有者か JP1_AJS_Admin だけです。`,
  });
}

/** Whoever writes such a job runs commands as its owner, so no level allows it. */
function checkJobUser({ user }: Rights, unit: Unit, path: UnitPath): void {
  const { owner } = unit.source;
  if (!('runAs' in unit) || unit.runAs !== 'owner' || owner === '' || owner === user) return;
  throw notPermitted(
    {
      en: `The user ${user} is not permitted: ${path} would run as its owner ${owner}.`,
      ja: `ユーザー ${user} には権限がありません。${path} は所有者 ${owner} の権限で実行されるジョブになります。`,
    },
    {
      en: `Write eu=ent, or have ${owner} or the service owner make the change.`,
      ja: `eu=ent にするか、${owner} またはサービスの所有者が変更してください。`,
    },
  );
}
