import { type UnitKind, type UnitSource, unitType } from '@yakan/core-model';
import { unquoteValue } from '../syntax/quoting.ts';
import { splitRuleNumber } from '../values/rule-values.ts';
import type { Key, KeyWithDefault } from './key.ts';

/** A valid value, with the index of its parameter in the unit. */
export interface Entry<T> {
  readonly value: T;
  readonly index: number;
  /** 1 for a key that is not per rule. */
  readonly rule: number;
}

const NOWHERE: readonly number[] = [];

/**
 * The parameters of one unit, read through the key table. A value that is invalid or empty, or whose key
 * this kind of unit does not take, counts as absent.
 */
export class UnitValues {
  /** The `ty` code, or the empty string. */
  readonly type: string;
  readonly kind: UnitKind;
  private readonly indexes = new Map<string, number[]>();
  private rules: Map<Key, ReadonlyMap<number, Entry<unknown>>> | undefined;

  constructor(readonly source: UnitSource) {
    source.parameters.forEach(({ key }, index) => {
      const known = this.indexes.get(key);
      if (known) known.push(index);
      else this.indexes.set(key, [index]);
    });
    this.type = this.written('ty') ?? '';
    const kind = unitType(this.type)?.kind ?? 'unknown';
    const passesInformation =
      kind === 'custom-pc-job' && unquoteValue(this.written('cty') ?? '') === 'AJSVAR';
    this.kind = passesInformation ? 'passing-information-job' : kind;
  }

  /** The index of the first parameter of that name, valid or not. */
  indexOf(name: string): number | undefined {
    return this.indexes.get(name)?.[0];
  }

  /** Whether the key is written with a value, valid or not. */
  has(key: Key): boolean {
    const value = this.written(key.name) ?? this.written(key.alias ?? key.name) ?? '';
    return value !== '' && value !== '""' && key.kinds.includes(this.kind);
  }

  entries<T>(key: Key<T>): Entry<T>[] {
    const entries: Entry<T>[] = [];
    for (const index of this.indexesOf(key)) {
      const entry = this.entryAt(key, index);
      if (entry) entries.push(entry);
    }
    return entries;
  }

  /** The first entry of the key, or of the key in one schedule rule. */
  entry<T>(key: Key<T>, rule = 1): Entry<T> | undefined {
    if (key.occurs !== 'per-rule') {
      for (const index of this.indexesOf(key)) {
        const entry = this.entryAt(key, index);
        if (entry) return entry;
      }
      return undefined;
    }
    this.rules ??= new Map();
    let byRule = this.rules.get(key);
    if (!byRule) {
      byRule = new Map(
        this.entries(key)
          .map((entry) => [entry.rule, entry] as const)
          .reverse(),
      );
      this.rules.set(key, byRule);
    }
    return byRule.get(rule) as Entry<T> | undefined;
  }

  /** The value, or else the default. */
  get<T>(key: KeyWithDefault<T>, rule?: number): T;
  get<T>(key: Key<T>, rule?: number): T | undefined;
  get<T>(key: Key<T>, rule?: number): T | undefined {
    return (
      this.entry(key, rule)?.value ?? (key.default === undefined ? undefined : key.syntax.parse(key.default))
    );
  }

  all<T>(key: Key<T>): T[] {
    return this.entries(key).map(({ value }) => value);
  }

  private indexesOf(key: Key): readonly number[] {
    const indexes = this.indexes.get(key.name) ?? (key.alias && this.indexes.get(key.alias));
    return indexes && key.kinds.includes(this.kind) ? indexes : NOWHERE;
  }

  private entryAt<T>(key: Key<T>, index: number): Entry<T> | undefined {
    const written = this.source.parameters[index]?.value ?? '';
    const { rule, value: text } =
      key.occurs === 'per-rule' ? splitRuleNumber(written) : { rule: 1, value: written };
    const value = key.syntax.parse(text);
    return value === undefined || value === '' ? undefined : { value, index, rule };
  }

  private written(name: string): string | undefined {
    return this.source.parameters[this.indexOf(name) ?? -1]?.value;
  }
}
