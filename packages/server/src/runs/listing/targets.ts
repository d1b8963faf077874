import { findUnit, isJobnet, isWithin, parentPath, type UnitPath, YakanError } from '@yakan/core-model';
import { candidatesFor, type ServiceView } from '@yakan/scheduler';
import type { Selection } from '../../operation/request-parts.ts';
import { type RunTarget, selectRunTargets } from '../../selection/choose-run.ts';
import type { ListingRequest } from './request.ts';

/** Where a listing starts. What lies below is taken from each generation, which may know other units than today's. */
export interface Scope {
  readonly targets: readonly RunTarget[];
  readonly descends: boolean;
  readonly only: Selection['only'];
}

export function scopeOf(view: ServiceView, request: ListingRequest): Scope {
  const { unit, select = {}, autoSelect, generations, contents } = request;
  const named = findUnit(view.definitions, unit);
  const isThroughGroup =
    autoSelect !== 'no' && candidatesFor(view.definitions, unit).some(({ path }) => path !== unit);
  // A job group has no state of its own, so a filter on one can only be meant for what it holds.
  const filtersGroup = named?.kind === 'job-group' && !isThroughGroup && (select.only ?? select.registered);
  const recursive = Boolean(select.recursive ?? filtersGroup);

  const opensGroups = recursive && !(isThroughGroup && autoSelect === 'yes');
  const all = selectRunTargets(view, unit, { recursive: opensGroups }, autoSelect);
  const paths = new Set(all.map(({ path }) => path));
  const targets = select.registered === false ? [] : all.filter(({ path }) => !paths.has(parentPath(path)));

  const wantsNext = generations?.kind === 'next' && !request.generation;
  if (wantsNext) requireJobnet(view, unit, targets);
  const only = select.only ?? (select.registered || wantsNext ? 'jobnets' : undefined);
  return { targets, descends: (recursive || contents === true) && only !== 'root-jobnets', only };
}

/** The nearest unit that holds all the root jobnets of the listing. */
export function statisticsScope(view: ServiceView, request: ListingRequest): UnitPath | undefined {
  const roots = scopeOf(view, request).targets.flatMap(({ candidates }) =>
    candidates.map(({ root }) => root),
  );
  let [scope] = roots;
  for (const root of roots) while (scope && !isWithin(root, scope)) scope = parentPath(scope);
  return scope;
}

function requireJobnet(view: ServiceView, operand: UnitPath, targets: readonly RunTarget[]): void {
  const [candidate] = targets.find(({ path }) => path === operand)?.candidates ?? [];
  const unit = candidate && findUnit(view.definitions, candidate.path);
  if (!unit || isJobnet(unit)) return;
  throw new YakanError('wrong-unit-type', {
    en: `${operand} is not a jobnet, so it has no registration or schedule of its own.`,
    ja: `${operand} はジョブネットではないため、実行登録情報や実行予定はありません。`,
  });
}
