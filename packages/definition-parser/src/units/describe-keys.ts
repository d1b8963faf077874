import { isRunnableKind, UNIT_TYPES, type UnitKind } from '@yakan/core-model';
import type { KeySupport } from '../keys/key.ts';
import { KEY_TABLE } from './key-table.ts';

/** One row of the key table in plain terms. A key with several meanings has a row for each. */
export interface KeyDescription {
  readonly key: string;
  /** The `ty` codes that take it; their recovery forms do too. */
  readonly types: readonly string[];
  /** With the range. */
  readonly syntax: string;
  readonly default?: string;
  readonly occurs: 'once' | 'repeated' | 'per-rule';
  readonly meaning: string;
  /** On the types that Yakan runs. A key that only other types take is `kept`. */
  readonly support: KeySupport;
  /** How a key falls short on a type that Yakan runs. */
  readonly note?: string;
}

export function describeKeys(): KeyDescription[] {
  return KEY_TABLE.map((key) => ({
    key: key.name,
    types: [...new Set(key.kinds.flatMap(typeCodes))],
    syntax: key.syntax.expected.en,
    default: key.default,
    occurs: key.occurs ?? 'once',
    meaning: key.meaning,
    support: key.limitation?.support ?? (key.kinds.some(isRunnableKind) ? 'works' : 'kept'),
    note: key.limitation?.note,
  }));
}

function typeCodes(kind: UnitKind): string[] {
  if (kind === 'unknown') return [];
  return [UNIT_TYPES[kind === 'passing-information-job' ? 'custom-pc-job' : kind].normal[0]];
}
