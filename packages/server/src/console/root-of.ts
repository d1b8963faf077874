import {
  findUnit,
  parentPath,
  requireUnit,
  rootJobnetPath,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';
import type { ServiceView } from '@yakan/scheduler';

/** The root jobnet above a unit, even one that only past runs still have. */
export function rootOf({ definitions }: ServiceView, path: UnitPath): UnitPath {
  let defined = path;
  while (!findUnit(definitions, defined)) defined = parentPath(defined);
  const root = rootJobnetPath(definitions, defined);
  if (root) return root;
  requireUnit(definitions, path);
  throw new YakanError(
    'wrong-unit-type',
    {
      en: `${path} is not a jobnet, nor in one.`,
      ja: `${path} はジョブネットでも、その配下のユニットでもありません。`,
    },
    { en: 'Choose a jobnet.', ja: 'ジョブネットを選択してください。' },
  );
}
