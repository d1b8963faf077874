import {
  childPath,
  childrenOf,
  findChild,
  isJobnet,
  type JobGroup,
  ROOT_PATH,
  type Unit,
  type UnitPath,
  type UnitSource,
} from '@yakan/core-model';
import { buildUnit } from '../units/build-unit.ts';
import { headerFields, type SettingName, Settings, type Value } from './settings.ts';

/** Values are as written. A side is empty where the key is absent; of a repeated key, only what differs is listed. */
export interface KeyDifference extends SettingName {
  readonly before: readonly string[];
  readonly after: readonly string[];
}

export interface UnitDifference {
  readonly path: UnitPath;
  readonly type: string;
  readonly change: 'added' | 'removed' | 'changed';
  /** For an added unit, all that is not a default. None for a removed one. */
  readonly keys: readonly KeyDifference[];
}

/**
 * The units that differ in meaning, parents first. The order of keys and of units, defaults that are spelled
 * out, the spelling of values and the places of icons are no difference. A key that Yakan does not know is.
 */
export function compareTrees(before: JobGroup, after: JobGroup): UnitDifference[] {
  const differences: UnitDifference[] = [];
  const compare = (
    old: Unit | undefined,
    unit: Unit | undefined,
    path: UnitPath,
    inJobnet: boolean,
  ): void => {
    const either = unit ?? old;
    if (!either || old === unit) return;
    const keys = unit ? compareKeys(old, unit, inJobnet) : [];
    const change = old && unit ? 'changed' : unit ? 'added' : 'removed';
    if (change !== 'changed' || keys.length > 0) differences.push({ path, type: either.type, change, keys });
    const names = [unit, old].flatMap((each) => (each ? childrenOf(each) : [])).map(({ name }) => name);
    for (const name of new Set(names)) {
      const [was, is] = [old && findChild(old, name), unit && findChild(unit, name)];
      compare(was, is, childPath(path, name), isJobnet(either));
    }
  };
  compare(before, after, ROOT_PATH, false);
  return differences;
}

/** Whether two units, leaving their children aside, would be printed alike. */
export function sameSource(a: UnitSource, b: UnitSource): boolean {
  return (
    a.name === b.name &&
    a.mode === b.mode &&
    a.owner === b.owner &&
    a.resourceGroup === b.resourceGroup &&
    a.parameters.length === b.parameters.length &&
    a.parameters.every(
      ({ key, value }, at) => key === b.parameters[at]?.key && value === b.parameters[at].value,
    )
  );
}

function compareKeys(old: Unit | undefined, unit: Unit, inJobnet: boolean): KeyDifference[] {
  if (old && sameSource(old.source, unit.source)) return [];
  const oldHeader: Record<string, string> = old ? headerFields(old) : {};
  const header = Object.entries(headerFields(unit)).flatMap(([key, value]) => {
    const was = oldHeader[key] ?? '';
    return was === value ? [] : [{ key, before: was ? [was] : [], after: value ? [value] : [] }];
  });

  // An added unit is held against one of its type that says nothing else.
  const bare = { ...unit.source, parameters: unit.source.parameters.filter(({ key }) => key === 'ty') };
  const [before, after] = [new Settings(old ?? buildUnit(bare, []), inJobnet), new Settings(unit, inJobnet)];
  const written = [...after.names(), ...before.names()];
  // A first `sd` ends the following of the parent's schedule, although no `de` says so.
  const implied = old && isJobnet(old) && isJobnet(unit) ? [{ key: 'de' }] : [];
  const names = new Map(
    [...written, ...implied].map((name: SettingName) => [`${name.key} ${name.rule}`, name]),
  );
  return [
    ...header,
    ...[...names.values()].flatMap((name) => difference(name, before.valuesOf(name), after.valuesOf(name))),
  ];
}

function difference(name: SettingName, before: readonly Value[], after: readonly Value[]): KeyDifference[] {
  if (before.length === after.length && before.every(({ meaning }, at) => meaning === after[at]?.meaning))
    return [];
  const [gone, come] = [without(before, after), without(after, before)];
  const isReordered = gone.length + come.length === 0;
  const text = (values: readonly Value[]): string[] => values.flatMap(({ written }) => written ?? []);
  return [{ ...name, before: text(isReordered ? before : gone), after: text(isReordered ? after : come) }];
}

function without(values: readonly Value[], others: readonly Value[]): Value[] {
  const meanings = new Set(others.map(({ meaning }) => meaning));
  return values.filter(({ meaning }) => !meanings.has(meaning));
}
