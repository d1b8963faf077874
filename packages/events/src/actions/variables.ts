import { formatWallTime } from '@yakan/core-model';
import { type AttributeKey, attributeOf, extendedAttributes, shortEventId } from '../attributes.ts';
import { eventFacts } from '../facts.ts';
import { alertTitle, alertText } from './alert.ts';
import type { Trigger } from './trigger.ts';

type Read = (trigger: Trigger) => string | undefined;

const attribute =
  (key: AttributeKey): Read =>
  ({ event }) =>
    attributeOf(event, key);

const arrival = ({ event, zone }: Trigger): string =>
  formatWallTime(event.arrivedAt, zone).replaceAll('-', '/');

/** Those that an event job passes on as well, with the same values. */
const SHARED = /^EV(USR|GRP|HOST|IPADDR|MSG|DETAIL|SEV|USRID|GRPID|DATE|TIME|ENV[1-9])$/;

const OWN: Readonly<Record<string, Read>> = {
  EVID: ({ event }) => `${shortEventId(event.id)}:${shortEventId(event.extendedId ?? 0)}`,
  EVIDBASE: ({ event }) => shortEventId(event.id),
  EVBASE: attribute('B.BASIC'),
  EVPID: attribute('B.PROCESSID'),
  EVSEQNO: attribute('B.SEQNO'),
  EVSRCNO: attribute('B.SOURCESEQNO'),
  EVARVDATE: (trigger) => arrival(trigger).slice(0, 10),
  EVARVTIME: (trigger) => arrival(trigger).slice(11),
  EVUSNAM: attribute('E.USER_NAME'),
  EVOBTYP: attribute('E.OBJECT_TYPE'),
  EVOBNAM: attribute('E.OBJECT_NAME'),
  EVROBTYP: attribute('E.ROOT_OBJECT_TYPE'),
  EVROBNAM: attribute('E.ROOT_OBJECT_NAME'),
  ACTHOST: ({ managerHost }) => managerHost,
  YAKAN_STDERR: ({ stderr }) => stderr,
  YAKAN_TITLE: alertTitle,
  YAKAN_TEXT: alertText,
};

export function isVariableName(name: string): boolean {
  return SHARED.test(name) || Object.hasOwn(OWN, name) || /^EV#@?\w+$/.test(name);
}

/** The value of each variable that the event has one for. */
export function eventValues(trigger: Trigger): Record<string, string | undefined> {
  const { event, parts, zone } = trigger;
  return Object.fromEntries([
    ...Object.entries(eventFacts(event, parts, zone)).filter(([name]) => SHARED.test(name)),
    ...Object.entries(extendedAttributes(event)).map(([name, value]) => [`EV#${name}`, value] as const),
    ...Object.entries(OWN).map(([name, read]) => [name, read(trigger)] as const),
  ]);
}
