import { formatEventId, instant, type Instant, type Jp1Event, SECOND_MS } from '@yakan/core-model';

/** The event database is the first and only one that an event reaches. */
const ISSUED_TO_OWN_SERVER = 1;
const LAST_EPOCH_SECOND = 2 ** 31 - 1;

type Read = (event: Jp1Event) => string | number | undefined;

const BASIC = {
  'B.SEQNO': (event) => event.serial,
  'B.ID': (event) => formatEventId(event.id),
  'B.IDEXT': (event) => formatEventId(event.extendedId ?? 0),
  'B.REASON': () => ISSUED_TO_OWN_SERVER,
  'B.PROCESSID': (event) => event.source.processId ?? -1,
  'B.TIME': (event) => epochSeconds(event.issuedAt),
  'B.ARRIVEDTIME': (event) => epochSeconds(event.arrivedAt),
  'B.USERID': (event) => event.source.userId ?? -1,
  'B.GROUPID': (event) => event.source.groupId ?? -1,
  'B.USERNAME': (event) => event.source.user,
  'B.GROUPNAME': (event) => event.source.group,
  'B.SOURCESERVER': (event) => event.source.host,
  'B.DESTSERVER': (event) => event.destination,
  'B.SOURCEIPADDR': (event) => event.source.address,
  'B.MESSAGE': (event) => event.message,
  'B.DETAIL': (event) => event.detail,
} satisfies Record<string, Read>;

export type BasicKey = keyof typeof BASIC;

/** `B.` and a basic attribute, or `E.` and the name of an extended one. */
export type AttributeKey = BasicKey | `E.${string}`;

export const BASIC_KEYS = Object.keys(BASIC) as readonly BasicKey[];

export const TIME_KEYS: ReadonlySet<AttributeKey> = new Set([
  'B.TIME',
  'B.ARRIVEDTIME',
  'E.START_TIME',
  'E.END_TIME',
]);

export function isAttributeKey(key: string): key is AttributeKey {
  return isBasic(key) || /^E\.@?[A-Z][A-Z0-9_]{0,31}$/.test(key);
}

/** IDs are eight hexadecimal digits, and times are seconds since the epoch. */
export function attributeOf(event: Jp1Event, key: AttributeKey): string | undefined {
  if (isBasic(key)) return BASIC[key](event)?.toString();
  const name = key.slice('E.'.length);
  return Object.hasOwn(event.attributes, name) ? event.attributes[name] : undefined;
}

/** Nothing for an attribute that is no time, or whose sender wrote something else in it. */
export function timeOf(event: Jp1Event, key: AttributeKey): Instant | undefined {
  const text = TIME_KEYS.has(key) ? (attributeOf(event, key) ?? '') : '';
  if (!/^\d+$/.test(text) || (!isBasic(key) && Number(text) > LAST_EPOCH_SECOND)) return undefined;
  return instant(Number(text) * SECOND_MS);
}

export function epochSeconds(at: Instant): number {
  return Math.floor(at / SECOND_MS);
}

function isBasic(key: string): key is BasicKey {
  return Object.hasOwn(BASIC, key);
}
