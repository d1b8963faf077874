import type { Instant, Message, UnitPath } from '@yakan/core-model';
import type { ExecId, Occasion } from '@yakan/scheduler';
import type { WithAgents } from '../agents/agents.ts';
import type { WithHomes } from '../homes/homes.ts';
import type { Manager } from '../manager.ts';

export interface ServiceUnit {
  readonly service: string;
  readonly path: UnitPath;
}

/** One occurrence of a kind of trouble, as a look finds it. */
export interface TroubleReport {
  /** Tells it from the others of its kind and service. It has one event for as long as every look finds this key. */
  readonly key: string;
  /** Only those who may view this unit learn of it. Without one, its words must name no unit. */
  readonly unit?: ServiceUnit & {
    readonly root: UnitPath;
    readonly execId?: ExecId;
    readonly isJob?: boolean;
  };
  readonly host?: string;
  /** For one without a unit: the root jobnets that it holds up, whose viewers and alerts learn of it. */
  readonly affects?: readonly ServiceUnit[];
  /** The particulars, as a clause with no full stop. */
  readonly reason: Message;
  /** In place of its kind's. */
  readonly level?: TroubleLevel;
  /** By default, when it was first found. */
  readonly since?: Instant;
  /** It still has its event, but needs nobody's attention any more. */
  readonly isSettled?: boolean;
}

export type TroubleLevel = 'warning' | 'error';

/** What a look may use. */
export type TroubleSources = Manager & WithAgents & WithHomes;

/** Something that no unit's status tells of, and that a person must hear of. */
export interface TroubleKind {
  /** Outside the IDs that users may send, so that nobody can forge an alert. */
  readonly eventId: number;
  readonly level: TroubleLevel;
  /** Follows the name of its unit or host: "is held past its deadline". */
  readonly title: Message;
  readonly advice: Message;
  /** A commit that logs one of these is followed by a look at once. */
  readonly after?: readonly Occasion[];
  /**
   * Every occurrence that there is now. `known` are those of the last look, even across a restart:
   * one whose state cannot be told yet is given again.
   */
  find(
    sources: TroubleSources & { readonly losses: ReadonlySet<TroubleReport> },
    known: readonly TroubleReport[],
  ): Promise<readonly TroubleReport[]> | readonly TroubleReport[];
}

export interface Trouble extends TroubleReport {
  readonly kind: string;
  readonly level: TroubleLevel;
  readonly since: Instant;
}
