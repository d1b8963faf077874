import {
  EVENT_CODES,
  type EventSendingJob,
  expandMacros,
  type JobPlatform,
  type Jp1User,
  LOCAL_AGENT,
  type Macros,
  type NewEvent,
  SEVERITIES,
  whyNotSendable,
} from '@yakan/core-model';
import { endUnit } from '../flow/end-unit.ts';
import type { Draft } from '../state/draft.ts';
import type { UnitRef } from '../state/run.ts';
import { macrosAt } from './event-macros.ts';

/** JP1 hands each text to a command within double quotes, so definitions hold the escapes of its platform. */
const UNESCAPE: Readonly<Record<JobPlatform, (text: string) => string>> = {
  unix: (text) => text.replace(/\\([`$"\\])/g, '$1'),
  windows: (text) => text.replace(/\\(")|\\(\\)$/g, '$1$2'),
};

/**
 * The event and the job's end share a commit, so it is sent exactly once, and has arrived by the time
 * that anybody could check (`evsrt`).
 */
export function sendEvent(draft: Draft, ref: UnitRef, job: EventSendingJob, user: Jp1User): void {
  const macros = macrosAt(draft, ref);
  const agent = expandMacros(draft.node(ref).agent ?? LOCAL_AGENT, macros);
  const event = {
    ...eventContent(job, macros),
    issuedAt: draft.now,
    source: { host: agent === LOCAL_AGENT ? draft.rules.hostName : agent, user: user.name },
    sender: { name: user.name, isServiceOwner: user.isServiceOwner },
    unit: { service: draft.name, path: ref.path, execId: ref.execId },
  };

  draft.updateUnit(ref, { startedAt: draft.now });
  draft.log('job-started', ref);
  const reason = whyNotSendable(event);
  if (reason) return endUnit(draft, ref, { status: 'abnormal', code: EVENT_CODES.badParameter, reason });
  draft.effects.push({ kind: 'event', event, attempts: draft.control.attempts });
  endUnit(draft, ref, { status: 'normal', code: 0 });
}

export function eventContent(
  job: EventSendingJob,
  macros: Macros,
): Pick<NewEvent, 'id' | 'destination' | 'message' | 'attributes'> {
  // Macro variables come last, so that their values stay as they are.
  const text = (field: string): string => expandMacros(UNESCAPE[job.platform](field), macros);
  const attributes = job.attributes.map(
    ({ name, value }) => [expandMacros(name, macros), text(value)] as const,
  );
  return {
    id: job.eventId ?? 0,
    destination: job.host && text(job.host),
    message: text(job.message ?? ''),
    attributes: { SEVERITY: SEVERITIES[job.level], ...Object.fromEntries(attributes) },
  };
}
