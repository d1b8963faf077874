import type { Message, Status, UnitPath } from '@yakan/core-model';
import type { LucideIcon } from 'lucide-react';
import type { Request } from '../api/call.ts';

/** What an operation is aimed at: a unit in a run, or without `execId` a root jobnet as such. */
export interface Target {
  readonly path: UnitPath;
  readonly execId?: string;
  /** With these, what the engine would take but would change nothing is not offered either. */
  readonly status?: Status;
  readonly willHold?: boolean;
  readonly skipped?: boolean;
}

type Triable = Request<'console/preview'>['operation'];

/** An operation with its request, less the service. */
export type Order = {
  [Name in Triable]: { readonly operation: Name; readonly request: Request<Name> };
}[Triable];

/** What the user has filled in. Every input starts empty. */
export type Inputs = Readonly<
  Partial<Record<'date' | 'time' | 'from' | 'to' | 'code' | 'macros' | 'hold' | 'nested', string>>
>;

/** One way of carrying out an action. Those that the engine would refuse are not offered. */
export interface Way {
  readonly words: Message;
  readonly inputs?: readonly (keyof Inputs)[];
  /** Undefined while an input is missing. */
  readonly order: (target: Target, inputs: Inputs) => Order | undefined;
  /** Stands for the order while it lacks its inputs. */
  readonly probe?: (target: Target) => Order;
}

export interface Action {
  readonly words: Message;
  readonly icon: LucideIcon;
  readonly danger?: boolean;
  readonly fits: (target: Target) => boolean;
  /** What the list of changes would not show. */
  readonly caution?: (target: Target) => Message | undefined;
  /** The first possible one is chosen to begin with. */
  readonly ways: readonly Way[];
}
