import type { Jp1Event, Language } from '@yakan/core-model';

export interface Trigger {
  readonly event: Jp1Event;
  /** What the groups of the rule's patterns took from the event. */
  readonly parts: readonly string[];
  readonly zone: string;
  readonly managerHost: string;
  readonly language: Language;
  /** The end of the standard error of the job that the event tells of. */
  readonly stderr: string;
}
