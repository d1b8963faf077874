import {
  type Hold,
  leafName,
  type Message,
  parentPath,
  type Status,
  statusWord,
  unitType,
} from '@yakan/core-model';
import type { ShownGeneration, ShownUnit } from '@yakan/server';
import { durationText, timeText } from '../../framework/time-text.ts';
import { type Indicator, isJobnetRow, isJobRow, ofJobnets, ofJobs, time } from './indicator.ts';
import { familyOf, type Row } from './row.ts';
import { type Word, word } from './words.ts';

const METHODS: Record<ShownGeneration['method'], Word> = {
  immediate: 'immediate',
  fixed: 'definit',
  planned: 'planned',
  simulated: 'simulation',
};

const HOLDS: Record<Hold, Word> = {
  always: 'yes',
  never: 'no',
  'after-abnormal': 'Before Abnormal End',
  'after-warning': 'Before Warning End',
};

const CAN_BE_HELD: readonly Status[] = ['time-wait', 'term-wait', 'exec-wait', 'holding'];

/** Of several delays the first is shown: a late end says more than a late start. */
const DELAYS: readonly (readonly [ShownUnit['delays'][number], Word])[] = [
  ['end', 'end-delay'],
  ['nested-end', 'nest-end-delay'],
  ['start', 'start-delay'],
  ['nested-start', 'nest-start-delay'],
];

/** A job's start is its submission. A judgment job is never submitted, and only starts. */
const start = ({ unit }: Row): string | null => unit.submittedAt ?? unit.startedAt;
const lastAttempt = ({ unit }: Row): ShownUnit['attempts'][number] | undefined =>
  unit.submittedAt ? unit.attempts.at(-1) : undefined;

/** Those of `-f`, which `-i` takes doubled. */
// prettier-ignore
export const ONE_LETTER: Readonly<Record<string, Indicator>> = {
  J: { inTitle: true, value: ({ unit }) => unit.path },
  j: { inTitle: true, value: ({ unit }) => leafName(unit.path) },
  A: { inTitle: true, value: ({ unit }) => parentPath(unit.path) },
  T: { inTitle: true, value: ({ unit }) => unitType(unit.type)?.word ?? unit.type },
  L: { inTitle: true, value: ofJobnets(({ unit }) => unit.depth) },
  C: { value: ({ unit, language }) => statusWord(unit.status, language) },
  R: { value: ofJobs(({ unit }) => unit.code) },
  d: { value: delay },

  G: { inTitle: true, value: ({ generation }) => generation.number },
  '#': { value: ({ generation }) => generation.execId },
  l: { value: ({ generation, unit }) => (unit.status === 'shutdown' ? null : generation.registrationNumber) },
  U: { value: ofJobnets(({ generation }) => generation.registeredBy) },
  D: { value: ofJobnets(({ generation, language }) => timeText(generation.registeredAt, 'minutes', language)) },
  i: { value: ofJobnets(({ generation }) => word(METHODS[generation.method])) },
  W: { inTitle: true, value: ofJobnets(() => process.env.LANG || 'C') },
  Z: { inTitle: true, value: ofJobnets(({ listing }) => listing.zone) },

  S: { value: time('minutes', start) },
  s: { value: time('seconds', start) },
  K: { value: time('minutes', ofJobnets(({ unit }) => unit.rerunAt)) },
  k: { value: time('seconds', ofJobnets(({ unit }) => unit.rerunAt)) },
  E: { value: time('minutes', ({ unit }) => unit.endedAt) },
  e: { value: time('seconds', ({ unit }) => unit.endedAt) },
  V: { value: time('minutes', (row) => lastAttempt(row)?.startedAt) },
  Q: { value: time('minutes', (row) => lastAttempt(row)?.endedAt) },
  H: { value: (row) => lastAttempt(row)?.host },
  I: { value: (row) => lastAttempt(row)?.jobNumber },
  r: { needs: ['outputs', 'connection'], value: (row) => (hasErrorOutput(row) ? row.unit.outputs?.stderr : null) },

  p: { needs: ['next'], value: ofJobnets(({ unit }) => word(unit.next ? 'exist' : 'none')) },
  P: { needs: ['next'], value: time('minutes', ({ unit }) => unit.next?.at) },
  M: { needs: ['next'], value: ({ unit }) => unit.next && word(unit.next.method) },
  F: { needs: ['settings'], value: holdOfNextStart },
  N: { needs: ['settings'], value: (row) => (isJobnetRow(row) ? row.unit.settings?.priority : word('none')) },

  Y: { needs: ['normalEnds'], value: ({ unit }) => unit.normalEnds },
  B: { needs: ['estimate'], value: time('minutes', ({ unit }) => unit.estimate?.startAt) },
  b: { needs: ['estimate'], value: time('seconds', ({ unit }) => unit.estimate?.startAt) },
  O: { needs: ['estimate'], value: time('minutes', ({ unit }) => unit.estimate?.endAt) },
  o: { needs: ['estimate'], value: time('seconds', ({ unit }) => unit.estimate?.endAt) },
  a: { needs: ['estimate'], value: ({ unit }) => durationText(unit.estimate?.takesMs) },
  v: { inTitle: true, value: time('seconds', ({ generation }) => generation.period?.from) },
  w: { inTitle: true, value: time('seconds', ({ generation }) => generation.period?.to) },

  m: {
    value: ofJobnets(({ generation: { monitoring }, language }) =>
      monitoring && !monitoring.endsAt ? 'unlimited' : timeText(monitoring?.endsAt, 'minutes', language),
    ),
  },
  q: { value: ofJobnets(({ generation }) => generation.monitoring?.count) },
};

function delay(row: Row): Message | null {
  if (!isJobnetRow(row) && (!isJobRow(row) || familyOf(row) === 'flow-job')) return null;
  return word(DELAYS.find(([kind]) => row.unit.delays.includes(kind))?.[1] ?? 'none');
}

function holdOfNextStart({ unit: { status, settings } }: Row): Message | null {
  if (!settings?.hold || !CAN_BE_HELD.includes(status)) return null;
  if (settings.temporaryHold !== null) return word(settings.temporaryHold ? 'yes' : 'no');
  return word(HOLDS[settings.hold]);
}

function hasErrorOutput(row: Row): boolean {
  return isJobRow(row) || Boolean(row.unit.connection);
}
