import type { Instant, Message, Status } from '@yakan/core-model';
import type { Occasion } from '../../state/effects.ts';
import type { UnitRef } from '../../state/run.ts';

/** Whether a waiting unit may start. The engine acts on it, and `yakan why` prints its reason. */
export type Gate =
  | { readonly kind: 'start' }
  | { readonly kind: 'end'; readonly status: Status; readonly reason: Message; readonly causes?: Causes }
  | Wait;

/** The other units that a reason is about, which `yakan why` goes on to explain. */
type Causes = () => readonly UnitRef[];

export interface Wait {
  readonly kind: 'wait';
  readonly status: Status;
  /** Put into words only on request: the engine has no use for it. */
  readonly reason: () => Message;
  readonly causes?: Causes;
  /** When to look again. */
  readonly until?: Instant;
  readonly parkedOn?: readonly string[];
  /** What the scheduler log says when a unit begins to wait so. */
  readonly logged?: Occasion;
}

export const START: Gate = { kind: 'start' };
