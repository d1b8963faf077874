import type { Language } from '@yakan/core-model';
import { compileFilter, type ConditionGroup, type EventMatcher } from '../matcher.ts';
import type { Template } from './template.ts';

export interface CommandAction {
  readonly kind: 'command';
  readonly command: Template;
  /** An execution agent, a group of them, or a host. Absent: the manager's own. */
  readonly host?: Template;
  /** A JP1 user. Absent: whoever loaded the rule. */
  readonly user?: Template;
  readonly environmentFile?: Template;
}

export interface MailAction {
  readonly kind: 'mail';
  readonly to: readonly string[];
  readonly subject: Template;
  readonly text: Template;
}

export interface WebhookAction {
  readonly kind: 'webhook';
  readonly method: string;
  readonly url: Template;
  readonly headers: readonly (readonly [name: string, value: Template])[];
  /** JSON, with variables only inside its strings. */
  readonly body?: Template;
}

export type Action = CommandAction | MailAction | WebhookAction;

/** One event that a rule waits for, and what is done with it. */
export interface Clause {
  readonly conditions: ConditionGroup;
  readonly action?: Action;
  /** The action is reported as delayed if it has not ended by then. */
  readonly delaySeconds?: number;
}

export interface ActionRule {
  readonly name: string;
  readonly id?: string;
  readonly comment?: string;
  /** The parameter group. Of the rules of a group, an event goes to the first that it matches. */
  readonly group: number;
  readonly enabled: boolean;
  /** More than one makes an AND condition. */
  readonly clauses: readonly Clause[];
  readonly suppressSeconds?: number;
  /** A failure of its action is reported. */
  readonly watchState: boolean;
  /** It is never cut off, and a flood of its messages is folded into digests. */
  readonly isAlert?: boolean;
  /** That of the texts which Yakan writes for it. */
  readonly language?: Language;
}

export const LONGEST_SUPPRESSION_SECONDS = 3600;
export const LONGEST_DELAY_SECONDS = 86_400;

/** JP1/IM reads extended regular expressions unless it is told otherwise. */
export function compileConditions(conditions: ConditionGroup, zone: string): EventMatcher {
  return compileFilter({ include: [conditions] }, 'extended', zone);
}
