import { type Parameter, type Unit, YakanError } from '@yakan/core-model';
import { NESTED_ONLY, ROOT_ONLY } from '../check/check-jobnet.ts';
import { excerpt } from '../diagnostic.ts';
import { JOBNETS } from '../keys/kind-sets.ts';
import { quoteValue } from '../syntax/quoting.ts';
import { readUnitBlocks } from '../syntax/unit-blocks.ts';
import { findKey } from '../units/key-table.ts';
import { RELATION } from '../values/name-values.ts';
import { removeParameter, setParameter } from './edit-parameters.ts';
import type { ChangedSource, KeyChange } from './key-change.ts';
import { applyRuleChanges } from './rule-changes.ts';

/** They follow from the unit and its children. */
const FIXED_KEYS = ['ty', 'el'];

/** Lines that go when a key is set to anything but `keptBy`, since they would contradict or outrank it. */
const DEPENDENTS: Readonly<Record<string, { readonly keys: readonly string[]; readonly keptBy?: string }>> = {
  pr: { keys: ['ni'] },
  abr: { keys: ['rjs', 'rje', 'rec', 'rei'], keptBy: 'y' },
  ncex: { keys: ['nchn', 'ncsv'], keptBy: 'y' },
};

/** Whether the key can be changed on this unit, and means something there. */
export function takesKey({ kind }: Unit, name: string, inJobGroup: boolean): boolean {
  const key = findKey(kind, name);
  if (!key || FIXED_KEYS.includes(name)) return false;
  return !JOBNETS.includes(kind) || !(inJobGroup ? NESTED_ONLY : ROOT_ONLY).includes(key);
}

/** The unit's lines after changes of keys that it takes. The values are left to the checks. */
export function applyChanges(unit: Unit, changes: readonly KeyChange[], inJobGroup: boolean): ChangedSource {
  const isPerRule = ({ key }: KeyChange): boolean => findKey(unit.kind, key)?.occurs === 'per-rule';
  let { source } = unit;
  for (const { key, value } of changes) {
    const { keys = [], keptBy } = DEPENDENTS[key] ?? {};
    if (value !== keptBy) for (const dependent of keys) source = removeParameter(source, dependent);
  }
  for (const change of changes.filter((each) => !isPerRule(each))) {
    const { key, value, remove } = change;
    // A nested jobnet has no previous run to be held after.
    const meant =
      key === 'ha' && !inJobGroup && JOBNETS.includes(unit.kind) ? value.replace(/^[wa]$/, 'n') : value;
    const written = findKey(unit.kind, key)?.syntax.quoted ? quoteValue(meant) : meant.trim();
    if (remove) source = removeParameter(source, key, { value: written });
    else if (value === '') source = removeParameter(source, key);
    else if (key !== 'ar' || !hasRelation(unit, written)) source = setParameter(source, key, written);
  }

  const ruleChanges = changes.filter(isPerRule);
  if (ruleChanges.length > 0 && changes.some(({ key, value }) => key === 'de' && value === 'y')) {
    throw new YakanError('bad-argument', {
      en: "A jobnet cannot be told to follow its parent's schedule and be given schedule rules at once.",
      ja: '上位ジョブネットのスケジュールへの依存とスケジュールルールの変更は、同時に指定できません。',
    });
  }
  const changed = applyRuleChanges(source, ruleChanges, inJobGroup);
  const kept = new Set(unit.source.parameters);
  for (const line of changed.source.parameters) if (!kept.has(line)) requireOneStatement(line);
  return changed;
}

/** A relation that names no type is there already, whichever type it has. */
function hasRelation(unit: Unit, written: string): boolean {
  const wanted = written.split(',').length === 2 ? RELATION.parse(written) : undefined;
  return (
    'relations' in unit && unit.relations.some(({ from, to }) => from === wanted?.from && to === wanted.to)
  );
}

/** What is stored must print as a file that says the same. */
function requireOneStatement({ key, value }: Parameter): void {
  const { blocks, faults } = readUnitBlocks(`unit=u;{${key}=${value};}`);
  if (faults.length === 0 && blocks[0]?.source.parameters[0]?.value === value) return;
  throw new YakanError('bad-definition', {
    en: `${key}=${excerpt(value)} is not valid: it has a ; or a line break outside quotes, or a quote that is not closed.`,
    ja: `${key}=${excerpt(value)} の値が正しくありません。引用符の外に ; や改行があるか、引用符が閉じられていません。`,
  });
}
