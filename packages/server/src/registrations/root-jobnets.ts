import { isJobnet, type PlacedUnit, rootJobnetPath, type UnitPath, YakanError } from '@yakan/core-model';
import type { ServiceView } from '@yakan/scheduler';
import type { Selection } from '../operation/request-parts.ts';
import { selectUnits } from '../selection/select-units.ts';

/**
 * The root jobnets that an operand means. A wildcard or `-R` passes over other units, but a unit that
 * is named by itself and is no root jobnet is an error: a script must not take that for a success.
 */
export function selectRootJobnets(
  view: ServiceView,
  operand: UnitPath,
  selection: Selection = {},
): PlacedUnit[] {
  const isRoot = ({ path, unit }: PlacedUnit): boolean =>
    isJobnet(unit) && rootJobnetPath(view.definitions, path) === path;
  if (!selectUnits(view, operand, { recursive: selection.recursive }).some(isRoot)) {
    throw new YakanError(
      'wrong-unit-type',
      selection.recursive
        ? {
            en: `There is no root jobnet in ${operand}.`,
            ja: `${operand} にルートジョブネットがありません。`,
          }
        : { en: `${operand} is not a root jobnet.`, ja: `${operand} はルートジョブネットではありません。` },
      {
        en: 'Name a root jobnet, or a job group with -R.',
        ja: 'ルートジョブネットを指定するか、-R を付けてジョブグループを指定してください。',
      },
    );
  }
  return selectUnits(view, operand, selection).filter(isRoot);
}
