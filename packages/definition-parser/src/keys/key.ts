import type { UnitKind } from '@yakan/core-model';
import type { KeySyntax } from '../values/value-syntax.ts';

/** Whether Yakan acts on a key, or only stores and prints it. */
export type KeySupport = 'works' | 'kept';

interface KeyRow<T> {
  readonly syntax: KeySyntax<T>;
  readonly meaning: string;
  /** As it would be written. */
  readonly default?: string;
  /** Once, unless it says otherwise. A per-rule value may start with its rule number. */
  readonly occurs?: 'repeated' | 'per-rule';
  /** How often a repeated key may occur. */
  readonly atMost?: number;
  /** It names a file or a folder of the host that runs the job. */
  readonly isFile?: boolean;
  /** Another spelling that is read as this key. */
  readonly alias?: string;
  /** The kinds of unit that take it, where they are not those of its table. */
  readonly kinds?: readonly UnitKind[];
  /** Present when Yakan does not act on the key, or only in part, although it runs the unit. */
  readonly limitation?: { readonly support: KeySupport; readonly note: string };
}

/** One meaning of a key. A name such as `ha` has several, for different kinds of unit. */
export interface Key<T = unknown> extends KeyRow<T> {
  readonly name: string;
  readonly kinds: readonly UnitKind[];
}

export type KeyWithDefault<T> = Key<T> & { readonly default: string };

type Keys<Rows> = { readonly [Name in keyof Rows]: Rows[Name] & Pick<Key, 'name' | 'kinds'> };

export function defineKeys<Rows extends Record<string, KeyRow<unknown>>>(
  kinds: readonly UnitKind[],
  rows: Rows,
): Keys<Rows> {
  const entries = Object.entries(rows).map(([name, row]) => [name, { name, kinds, ...row }]);
  return Object.fromEntries(entries) as Keys<Rows>;
}

export function kept(note: string): NonNullable<Key['limitation']> {
  return { support: 'kept', note };
}

export function worksOnly(note: string): NonNullable<Key['limitation']> {
  return { support: 'works', note };
}
