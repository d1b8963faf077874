import type { Instant, Jp1Event, Language, Message } from '@yakan/core-model';
import type { Action, ActionState, DigestLine, Notices, Values } from '@yakan/events';
import {
  ActionResults,
  type ActionRow,
  type Database,
  loadActionConfiguration,
  type NewActionRow,
} from '@yakan/store';
import type { WithEvents } from '../events/events.ts';
import type { Manager } from '../manager.ts';
import type { WithSecrets } from '../secrets/secrets.ts';
import { currentAlert, type OwnedRule, type Owner } from './alert-rules.ts';

/** What actions need of their manager. */
export type ActionDependencies = Manager & WithSecrets & WithEvents;

export interface Configuration {
  readonly rules: readonly OwnedRule[];
  readonly alerts: readonly OwnedRule[];
  readonly heartbeat?: { readonly action: Extract<Action, { kind: 'webhook' }>; readonly seconds: number };
  readonly notices?: Notices & { readonly owner: Owner };
  /** From `responseactionnotice.conf`: an action of a file issues an event on reaching each of these. */
  readonly toldStates?: readonly ActionState[];
}

/** JP1's words, and the last three for actions that were not carried out by themselves. `fail` could not start; `error` went wrong. */
export const ACTION_STATUSES = [
  'wait',
  'running',
  'ended',
  'fail',
  'error',
  'kill',
  'unknown',
  'suppressed',
  'cut-off',
  'folded',
] as const;
export type ActionStatus = (typeof ACTION_STATUSES)[number];

export interface ActionBody {
  readonly kind: Action['kind'];
  /** Random, and the same in every try. */
  readonly idempotencyId: string;
  readonly event: Pick<Jp1Event, 'serial' | 'id' | 'extendedId' | 'arrivedAt'>;
  /** How many actions led to its event. */
  readonly depth: number;
  /** Where it goes, without any secret. */
  readonly target: string;
  readonly user: string;
  readonly watchState: boolean;
  readonly toldStates?: Configuration['toldStates'];
  /** Dropped, with its secrets, once it is of no more use. */
  readonly work?: { readonly action: Action; readonly values: Values; readonly owner: Owner };
  /** While an alert waits for its digest. */
  readonly line?: DigestLine & { readonly language?: Language };
  /** It is sent as a digest, with these in place of its own values. */
  readonly digest?: Values;
  /** The result whose digest tells of it. */
  readonly foldedInto?: number;
  /** The result that an operator had run again as this one. */
  readonly rerunOf?: number;
  /** Each is counted before it is made. */
  readonly tries: number;
  readonly jobNumber?: number;
  readonly startedAt?: Instant;
  readonly endedAt?: Instant;
  /** A command's exit code, or a webhook's HTTP status. */
  readonly code?: number;
  readonly reason?: Message;
}

export type NewResult = NewActionRow<ActionBody, ActionStatus>;
export type Result = ActionRow<ActionBody, ActionStatus>;

/** What came of one try. `wait` asks for another. */
export interface Progress extends Partial<
  Pick<ActionBody, 'jobNumber' | 'target' | 'user' | 'endedAt' | 'code' | 'reason'>
> {
  readonly status: ActionStatus;
}

/** As in JP1, a command that ran has `ended` whatever its exit code. It has done its work only with 0. */
export function hasFailed({ status, body }: Result): boolean {
  if (status === 'ended') return body.kind === 'command' && body.code !== 0;
  return ['fail', 'error', 'kill', 'unknown', 'cut-off'].includes(status);
}

export function resultsIn(
  db: Database,
  { services }: Pick<Manager, 'services'>,
): ActionResults<ActionBody, ActionStatus> {
  return new ActionResults(
    db,
    services.map(({ name }) => name),
  );
}

export async function readConfiguration(db: Database): Promise<Configuration> {
  const stored = (await loadActionConfiguration(db)) as Configuration | null;
  return stored ? { ...stored, alerts: stored.alerts.map(currentAlert) } : { rules: [], alerts: [] };
}
