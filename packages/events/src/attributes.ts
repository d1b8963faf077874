import {
  formatEventId,
  formatWallTime,
  instant,
  type Instant,
  type Jp1Event,
  SECOND_MS,
} from '@yakan/core-model';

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

/** These repeat what the others say, so no listing has them unless it is asked to. */
const DERIVED = {
  'B.SOURCESEQNO': (event) => event.serial,
  'B.BASIC': ({ id, extendedId = 0, source: { user, userId, group, groupId, host, processId } }) =>
    [`${shortEventId(id)}:${shortEventId(extendedId)}`, user, userId, group, groupId, host, processId].join(
      ' ',
    ),
} satisfies Record<string, Read>;

const BASIC_AND_DERIVED = { ...BASIC, ...DERIVED };

const SEVERE_LEVELS = ['Emergency', 'Alert', 'Critical', 'Error'];

/** Yakan neither correlates nor changes events, and nobody marks them. So all have these of JP1/IM's values. */
const FIXED: Readonly<Record<string, string | undefined>> = {
  '@JP1IM_CORRELATE': '0',
  '@JP1IM_RESPONSE': '0',
  '@JP1IM_RELEASE': '0',
  '@JP1IM_DISMISSED': '0',
  '@JP1IM_DEALT': '0',
  '@JP1IM_CHANGE_SEVERITY': '0',
  '@JP1IM_CHANGE_MESSAGE': '0',
  '@JP1IM_ACTTYPE': '0',
  '@JP1IM_ACTCONTROL': '0',
  '@JP1IM_ORIGINAL_SEVERITY': undefined,
  '@JP1IM_DISPLAY_MESSAGE': undefined,
  '@JP1IM_CHANGE_MESSAGE_NAME': undefined,
  '@JP1IM_MEMO': undefined,
};

export type BasicKey = keyof typeof BASIC_AND_DERIVED;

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
  return isBasic(key) || isFixedKey(key) || /^E\.(?:@JP1IM_SEVERE|[A-Z][A-Z0-9_]{0,31})$/.test(key);
}

/** Whether the attribute is the same in every event. */
export function isFixedKey(key: string): boolean {
  return key.startsWith('E.') && Object.hasOwn(FIXED, key.slice('E.'.length));
}

/** The event's own extended attributes, and those that JP1/IM gives to every event. */
export function extendedAttributes({ attributes, source }: Jp1Event): Record<string, string | undefined> {
  const severe = SEVERE_LEVELS.includes(attributes['SEVERITY'] ?? '') ? '1' : '0';
  return { ...FIXED, '@JP1IM_SEVERE': severe, JP1_SOURCEHOST: source.host, ...attributes };
}

/** IDs are eight hexadecimal digits, and times are seconds since the epoch. */
export function attributeOf(event: Jp1Event, key: AttributeKey): string | undefined {
  if (isBasic(key)) return BASIC_AND_DERIVED[key](event)?.toString();
  const name = key.slice('E.'.length);
  const attributes = /^(?:@|JP1_)/.test(name) ? extendedAttributes(event) : event.attributes;
  return Object.hasOwn(attributes, name) ? attributes[name] : undefined;
}

/** What a condition compares. The times of an event's issue and arrival are `YYYYMMDDhhmmss` in the zone. */
export function comparedText(event: Jp1Event, key: AttributeKey, zone: string): string | undefined {
  const at = key === 'B.TIME' ? event.issuedAt : key === 'B.ARRIVEDTIME' ? event.arrivedAt : undefined;
  return at === undefined ? attributeOf(event, key) : formatWallTime(at, zone).replace(/\D/g, '');
}

/** Without leading zeros. */
export function shortEventId(id: number): string {
  return id.toString(16).toUpperCase();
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
  return Object.hasOwn(BASIC_AND_DERIVED, key);
}
