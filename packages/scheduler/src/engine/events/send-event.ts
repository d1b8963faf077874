import {
  type EventSendingJob,
  expandMacros,
  isOwnHost,
  jobEvent,
  type Jp1User,
  LOCAL_AGENT,
  whyNotSendable,
} from '@yakan/core-model';
import { EVENT_CODES } from '@yakan/protocol/agent/watches.ts';
import type { Draft } from '../../state/draft.ts';
import type { UnitRef } from '../../state/run.ts';
import { endUnit } from '../flow/end-unit.ts';
import { dispatch } from '../jobs/attempts.ts';
import { jobVariables } from '../jobs/job-variables.ts';
import { macrosAt } from './event-macros.ts';

/**
 * An event for this manager shares a commit with the job's end, so it is sent exactly once, and has arrived by
 * the time that anybody could check (`evsrt`). One that names another host or a site's variable is an attempt.
 */
export function sendEvent(draft: Draft, ref: UnitRef, job: EventSendingJob, user: Jp1User): void {
  const { hostName } = draft.rules;
  const macros = macrosAt(draft, ref);
  const agent = expandMacros(draft.node(ref).agent ?? LOCAL_AGENT, macros);
  const source = { host: agent === LOCAL_AGENT ? hostName : agent, user: user.name };
  const variables = { ...jobVariables(draft, ref, user), HOSTNAME: source.host };
  const { content, unset } = jobEvent(job, macros, variables);
  const name = content.destination || hostName;
  if (unset.length > 0 || !isOwnHost(name, hostName)) {
    const { platform, eventId, host, message, level, attributes, arrivalCheck } = job;
    return dispatch(draft, ref, { kind: 'peer', name }, (jobNumber) => ({
      kind: 'event-sending',
      job: { platform, eventId, host, message, level, attributes, arrivalCheck },
      user,
      source,
      macros,
      variables: { ...variables, JP1JobID: String(jobNumber) },
    }));
  }

  const event = {
    ...content,
    issuedAt: draft.now,
    source,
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
