import { Info } from 'luxon';
import { YakanError } from '../errors/yakan-error.ts';
import { DAY_MS, instant, type Instant, MINUTE_MS, SECOND_MS } from './instant.ts';
import { posixOffsets } from './posix-zone.ts';
import { isZoneName } from './zone-name.ts';

/** What the clocks of a zone read, as milliseconds since they read 1970-01-01 00:00. */
export type WallTime = number;

/** The zone's offset, in milliseconds, at an instant. */
type Offsets = (at: number) => number;

// Asking luxon costs a call to Intl, so it is asked once a span. No zone changes twice within one.
const SPAN_MS = 4 * DAY_MS;

const offsetsByZone = new Map<string, Offsets>();

export function wallTimeAt(at: Instant, zone: string): WallTime {
  return at + offsetsOf(zone)(at);
}

/**
 * The first instant at which the clocks have reached `wall`: the end of the gap for a time that is
 * skipped, and the first occurrence of one that is repeated. Luxon promises neither.
 */
export function instantReaching(wall: WallTime, zone: string): Instant {
  const offsetAt = offsetsOf(zone);
  const before = offsetAt(wall - DAY_MS);
  const after = offsetAt(wall + DAY_MS);
  if (before === after) return instant(wall - before);
  const change = changeBetween(offsetAt, wall - DAY_MS, wall + DAY_MS);
  return instant(wall - before < change ? wall - before : Math.max(change, wall - after));
}

function offsetsOf(zone: string): Offsets {
  let offsets = offsetsByZone.get(zone);
  if (!offsets) {
    offsets = cachedBySpan(ruleOf(zone) ?? askLuxon(zone));
    offsetsByZone.set(zone, offsets);
  }
  return offsets;
}

/** As in the C library, a name such as `EST5EDT` outranks the rule that it spells. */
function ruleOf(zone: string): Offsets | undefined {
  const offsets = posixOffsets(zone);
  return offsets && !isZoneName(zone) ? offsets : undefined;
}

function askLuxon(name: string): Offsets {
  const zone = Info.normalizeZone(name);
  if (!zone.isValid) {
    throw new YakanError(
      'bad-setting',
      { en: `The time zone ${name} is unknown.`, ja: `タイムゾーン ${name} は不明です。` },
      { en: 'Give a name such as Asia/Tokyo.', ja: 'Asia/Tokyo のような名前を指定してください。' },
    );
  }
  return (at) => Math.round(zone.offset(at) * MINUTE_MS);
}

function cachedBySpan(offsetAt: Offsets): Offsets {
  const spans = new Map<number, { before: number; change: number; after: number }>();
  return (at) => {
    const index = Math.floor(at / SPAN_MS);
    let span = spans.get(index);
    if (!span) {
      const start = index * SPAN_MS;
      const before = spans.get(index - 1)?.after ?? offsetAt(start);
      const after = spans.get(index + 1)?.before ?? offsetAt(start + SPAN_MS);
      const change = before === after ? start : changeBetween(offsetAt, start, start + SPAN_MS);
      span = { before, change, after };
      spans.set(index, span);
    }
    return at < span.change ? span.before : span.after;
  };
}

/** The instant of the one change of offset between two others. Changes fall on whole seconds. */
function changeBetween(offsetAt: Offsets, from: number, to: number): number {
  const before = offsetAt(from);
  let low = Math.floor(from / SECOND_MS);
  let high = Math.ceil(to / SECOND_MS);
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (offsetAt(middle * SECOND_MS) === before) low = middle;
    else high = middle;
  }
  return high * SECOND_MS;
}
