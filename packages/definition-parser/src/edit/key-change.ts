import type { UnitSource } from '@yakan/core-model';
import type { Fault } from '../diagnostic.ts';

/** What a change command asks of one key. */
export interface KeyChange {
  readonly key: string;
  /**
   * As in a file, except that a text has no quotes or escapes. The empty value restores the default: of
   * the key, or of the rule whose number comes before it (`2,`).
   */
  readonly value: string;
  /** Takes away the line of a repeatable key that this value would replace. */
  readonly remove?: boolean;
  /** Sets only this part of `cftd`. */
  readonly part?: 'method' | 'days' | 'limit';
}

export interface ChangedSource {
  readonly source: UnitSource;
  /** Why some of the changes were left out, or do nothing. */
  readonly notes: readonly Fault[];
}
