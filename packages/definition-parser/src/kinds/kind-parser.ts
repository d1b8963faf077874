import type { Unit, UnitKind } from '@yakan/core-model';
import type { UnitCheck } from '../check/unit-check.ts';
import type { Key } from '../keys/key.ts';
import type { UnitValues } from '../keys/unit-values.ts';

/** How one kind of unit is read. */
export interface KindParser<Kind extends UnitKind> {
  /** Its own keys, unless the key table lists them with their family. */
  readonly keys?: Readonly<Record<string, Key>>;
  readonly build: (values: UnitValues, children: readonly Unit[]) => Unit;
  /** The rules between its keys. */
  readonly check?: (check: UnitCheck, unit: Unit & { readonly kind: Kind }) => void;
}
