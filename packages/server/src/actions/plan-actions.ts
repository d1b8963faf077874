import { randomUUID } from 'node:crypto';
import { instant, type Jp1Event, LOCAL_AGENT, type NewEvent, SECOND_MS } from '@yakan/core-model';
import {
  type Action,
  CUT_OFF_REASONS,
  depthOf,
  eventValues,
  type Firing,
  printTemplate,
  type Values,
} from '@yakan/events';
import { cutOffEvent } from './notices.ts';
import type { ActionBody, NewResult, OwnedRule, Surroundings } from './records.ts';
import { stderrTail } from './stderr-tail.ts';

/** The results that the firings begin as, and the events that report loops among them. */
export async function planActions(
  around: Surroundings,
  firings: readonly Firing<OwnedRule>[],
): Promise<{ results: NewResult[]; reports: NewEvent[] }> {
  const results: NewResult[] = [];
  const reports: NewEvent[] = [];
  const now = around.clock.now();
  for (const { rule, clause, event, parts, verdict, reportsLoop } of firings) {
    const { action, delaySeconds } = clause;
    if (!action) continue;
    const { serial, id, extendedId, arrivedAt } = event;
    const body: ActionBody = {
      kind: action.kind,
      idempotencyId: randomUUID(),
      event: { serial, id, extendedId, arrivedAt },
      depth: depthOf(event),
      target: targetOf(action),
      user: rule.owner.name,
      watchState: rule.watchState,
      tries: 0,
    };
    const row = { service: around.services[0]?.name ?? '', ruleKey: rule.key, name: rule.name, at: now };
    if (verdict === 'suppressed') results.push({ ...row, status: 'suppressed', body });
    else if (verdict === 'run') {
      const work = { action, values: await valuesFor(around, rule, event, parts), owner: rule.owner };
      const delayAt = delaySeconds === undefined ? undefined : instant(arrivedAt + delaySeconds * SECOND_MS);
      results.push({ ...row, status: 'wait', dueAt: now, delayAt, body: { ...body, work } });
    } else {
      const reason = CUT_OFF_REASONS[verdict];
      results.push({ ...row, status: 'cut-off', body: { ...body, reason } });
      if (reportsLoop) reports.push(cutOffEvent(around, rule.name, reason));
    }
  }
  return { results, reports };
}

export async function valuesFor(
  { rules, outputDir }: Surroundings,
  { language = 'en' }: OwnedRule,
  event: Jp1Event,
  parts: readonly string[],
): Promise<Values> {
  const stderr = await stderrTail(outputDir, event);
  return eventValues({ event, parts, language, stderr, zone: rules.zone, managerHost: rules.hostName });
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
