import {
  resolvePath,
  ROOT_PATH,
  rootGroup,
  rootJobnetPaths,
  type Unit,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';

const NAMES_SHOWN = 10;

/** The root jobnet that `--unit` names, or the only one that there is. */
export function chooseRoot(units: readonly Unit[], name: string | undefined): UnitPath {
  const roots = [...rootJobnetPaths(rootGroup(units), ROOT_PATH)];
  const [only] = roots;
  if (only === undefined) {
    throw new YakanError(
      'unit-not-found',
      { en: 'The definition has no jobnet to run.', ja: '定義に、実行できるジョブネットがありません。' },
      { en: 'Jobs run within a unit of ty=n.', ja: 'ジョブは ty=n のユニットの配下に定義してください。' },
    );
  }
  if (name === undefined && roots.length === 1) return only;
  if (name !== undefined && roots.includes(resolvePath(name))) return resolvePath(name);

  const names = roots.slice(0, NAMES_SHOWN).join(', ') + (roots.length > NAMES_SHOWN ? ', ...' : '');
  throw new YakanError(
    'bad-argument',
    name === undefined
      ? {
          en: `The definition has ${roots.length} root jobnets.`,
          ja: `定義にルートジョブネットが ${roots.length} 個あります。`,
        }
      : {
          en: `${name} is not a root jobnet of the definition.`,
          ja: `${name} は、この定義のルートジョブネットではありません。`,
        },
    { en: `Name one with --unit: ${names}`, ja: `--unit でどれかを指定してください: ${names}` },
  );
}
