import { formatEventId, formatWallTime, type Instant, type Jp1Event } from '@yakan/core-model';
import type { EventFacts } from '@yakan/protocol/agent/watches.ts';
import { attributeOf } from './attributes.ts';

const MOST_PARTS = 9;

/** What an event passes on, by JP1's names. `parts` is what the matcher took from it. */
export function eventFacts(event: Jp1Event, parts: readonly string[], zone: string): EventFacts {
  const [date, time] = dateAndTime(event.issuedAt, zone);
  const facts: Record<string, string | undefined> = {
    EVID: `${formatEventId(event.id)}:${formatEventId(event.extendedId ?? 0)}`,
    EVUSR: event.source.user,
    EVGRP: event.source.group,
    EVHOST: event.source.host,
    EVIPADDR: event.source.address,
    EVMSG: event.message,
    EVDETAIL: event.detail,
    EVSEV: attributeOf(event, 'E.SEVERITY'),
    EVUSRID: attributeOf(event, 'B.USERID'),
    EVGRPID: attributeOf(event, 'B.GROUPID'),
    EVPROCESSID: attributeOf(event, 'B.PROCESSID'),
    EVDATE: date,
    EVTIME: time,
  };
  for (const [name, value] of Object.entries(event.attributes)) facts[`EV:${name}`] = value;
  for (const [index, part] of parts.slice(0, MOST_PARTS).entries()) facts[`EVENV${index + 1}`] = part;
  return Object.fromEntries(Object.entries(facts).map(([name, value]) => [name, value ?? '']));
}

function dateAndTime(at: Instant, zone: string): string[] {
  return formatWallTime(at, zone).replaceAll('-', '/').split(' ');
}
