import { randomUUID } from 'node:crypto';
import { instant, LOCAL_AGENT, type NewEvent, SECOND_MS } from '@yakan/core-model';
import {
  type Action,
  CUT_OFF_REASONS,
  depthOf,
  DIGEST_LIMITS,
  eventValues,
  type Firing,
  type LoopVerdict,
  printTemplate,
  subjectOf,
  type Trigger,
  type Values,
} from '@yakan/events';
import type { OwnedRule } from './alert-rules.ts';
import { digestLineOf } from './digests.ts';
import { cutOffEvent, floodEvent, STATE_EVENT_ID } from './notices.ts';
import type { ActionBody, ActionDependencies, NewResult } from './records.ts';
import { stderrTail } from './stderr-tail.ts';

const PUT_OFF = {
  en: 'the same event keeps coming, so it is put off to see whether it is a loop',
  ja: '同じイベントが続いているため、ループかどうかを確かめる間、延期しています',
};

/** The results that the firings begin as, and the events that report loops among them. */
export async function planActions(
  deps: ActionDependencies,
  firings: readonly Firing<OwnedRule>[],
): Promise<{ results: NewResult[]; reports: NewEvent[] }> {
  const results: NewResult[] = [];
  const reports: NewEvent[] = [];
  for (const firing of firings) {
    const { rule, clause, event, verdict } = firing;
    if (!clause.action) continue;
    results.push(await planAction(deps, firing, clause.action));
    if (firing.reports === 'flood') reports.push(floodEvent(deps, rule.name, depthOf(event) + 1));
    else if (firing.reports && isCutOff(verdict))
      reports.push(cutOffEvent(deps, rule.name, CUT_OFF_REASONS[verdict]));
  }
  return { results, reports };
}

export async function planAction(
  deps: ActionDependencies,
  { rule, clause: { delaySeconds }, event, parts, verdict, notBefore }: Firing<OwnedRule>,
  action: Action,
): Promise<NewResult> {
  const now = deps.clock.now();
  const { serial, id, extendedId, arrivedAt } = event;
  const body: ActionBody = {
    kind: action.kind,
    idempotencyId: randomUUID(),
    event: { serial, id, extendedId, arrivedAt },
    depth: depthOf(event),
    target: targetOf(action),
    user: rule.owner.name,
    watchState: rule.watchState,
    // Otherwise an action for every event would call for itself without end.
    toldStates: id === STATE_EVENT_ID ? undefined : rule.toldStates,
    tries: 0,
  };
  const row = {
    service: deps.services[0]?.name ?? '',
    ruleKey: rule.key,
    name: rule.name,
    event: serial,
    at: now,
  };
  if (verdict === 'suppressed') return { ...row, status: 'suppressed', body };
  if (isCutOff(verdict))
    return { ...row, status: 'cut-off', body: { ...body, reason: CUT_OFF_REASONS[verdict] } };

  // A digest has no excerpts, and reading them would hold up the alerts behind a flood.
  const stderr = verdict === 'folded' ? '' : await stderrTail(deps.outputDir, event);
  const work = { action, values: valuesFor(deps, rule, { event, parts, stderr }), owner: rule.owner };
  if (verdict === 'folded') {
    const title = work.values['YAKAN_TITLE']?.replace(/^\[Yakan\] /, '') ?? '';
    const line = { subject: subjectOf(event), title, language: rule.language };
    const dueAt = instant(now + DIGEST_LIMITS.seconds * SECOND_MS);
    return { ...row, ruleKey: digestLineOf(rule.key), status: 'wait', dueAt, body: { ...body, work, line } };
  }
  const delayAt = delaySeconds === undefined ? undefined : instant(arrivedAt + delaySeconds * SECOND_MS);
  const reason = notBefore === undefined ? undefined : PUT_OFF;
  return { ...row, status: 'wait', dueAt: notBefore ?? now, delayAt, body: { ...body, work, reason } };
}

function isCutOff(verdict: Firing<OwnedRule>['verdict']): verdict is LoopVerdict {
  return verdict in CUT_OFF_REASONS;
}

export function valuesFor(
  { rules }: ActionDependencies,
  { language = 'en' }: OwnedRule,
  facts: Pick<Trigger, 'event' | 'parts' | 'stderr'>,
): Values {
  return eventValues({ ...facts, language, zone: rules.zone, managerHost: rules.hostName });
}

/** Of a URL only the origin is ever shown: chat services put their secret in the path. */
export function targetOf(action: Action): string {
  switch (action.kind) {
    case 'command':
      return action.host ? printTemplate(action.host) : LOCAL_AGENT;
    case 'mail':
      return action.to.join(', ');
    case 'webhook':
      return new URL(printTemplate(action.url)).origin;
  }
}
