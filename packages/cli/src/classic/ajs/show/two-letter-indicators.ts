import { hasEnded, type Hold, type Macros, type Message, parentPath, unitType } from '@yakan/core-model';
import { durationText } from '../../framework/time-text.ts';
import { type Indicator, isJobnetRow, isJobRow, ofJobnets, time } from './indicator.ts';
import { nameThroughGroup, type Row } from './row.ts';
import { type Word, word } from './words.ts';

const HOLDS: Record<Hold, Word> = {
  always: 'hold',
  never: 'not-hold',
  'after-abnormal': 'abend-hold',
  'after-warning': 'warning-hold',
};

const kindOf = ({ unit }: Row): string | undefined => unitType(unit.type)?.kind;
const lastRetry = ({ unit }: Row): Row['unit']['attempts'][number] | undefined =>
  unit.retries > 0 ? unit.attempts.at(-1) : undefined;

/** Those that only `-i` takes. */
// prettier-ignore
export const TWO_LETTER: Readonly<Record<string, Indicator>> = {
  Jm: { value: nameThroughGroup },
  Am: { value: (row) => parentPath(nameThroughGroup(row)) },
  cm: { needs: ['settings'], value: ({ unit }) => `"${unit.settings?.comment ?? ''}"` },
  Ft: { needs: ['settings'], value: hold },
  SP: { value: ({ generation }) => word(generation.suspended ? 'exist' : 'none') },
  Ed: { value: skipsIfMissed },
  FG: { value: ({ generation }) => generation.futureGenerations },
  RI: { value: ({ generation }) => generation.releaseId },
  MV: { value: macros },
  so: { needs: ['outputs'], value: ({ unit }) => unit.outputs?.stdout },

  OP: { value: time('date', ({ generation }) => generation.executionDate) },
  Pt: { value: time('minutes', ofJobnets(({ unit }) => unit.scheduledAt)) },
  St: { value: time('minutes', ({ unit }) => unit.startedAt) },
  st: { value: time('seconds', ({ unit }) => unit.startedAt) },
  ds: { value: time('minutes', ({ unit }) => unit.startDeadline) },
  de: { value: time('minutes', ({ unit }) => unit.endDeadline) },
  ab: { needs: ['rerunEstimate'], value: ({ unit }) => durationText(unit.rerunEstimate?.fromFailedMs) },
  an: { needs: ['rerunEstimate'], value: ({ unit }) => durationText(unit.rerunEstimate?.fromNextMs) },

  CN: { needs: ['connection'], value: ({ unit }) => unit.connection?.path },
  CI: { needs: ['connection'], value: ({ unit }) => unit.connection?.execId },
  CH: { needs: ['connection'], value: ({ unit }) => unit.connection?.host },
  CF: { needs: ['connection'], value: ({ unit }) => unit.connection?.service },
  CS: { needs: ['connection'], value: ofJobnets(({ unit: { connection } }) => connection && word(connection.synchronous ? 'sync' : 'nosync')) },
  PW: { needs: ['wait'], value: ({ unit }) => unit.wait && word(unit.wait.met ? 'none' : 'exist') },

  RY: { needs: ['settings'], value: ({ unit }) => (unit.settings?.retried ? unit.retries : null) },
  RC: { value: retryState },
  RS: { value: time('minutes', (row) => lastRetry(row)?.submittedAt) },
  Rs: { value: time('seconds', (row) => lastRetry(row)?.submittedAt) },
  RT: { value: time('minutes', (row) => lastRetry(row)?.startedAt) },
  Rt: { value: time('seconds', (row) => lastRetry(row)?.startedAt) },
};

function hold({ unit: { settings } }: Row): Message | null {
  if (!settings?.hold) return null;
  if (settings.temporaryHold !== null) return word(settings.temporaryHold ? 'hold-set' : 'hold-release');
  return word(HOLDS[settings.hold]);
}

function skipsIfMissed(row: Row): Message | null {
  const applies = isJobnetRow(row) || kindOf(row) === 'connector' || kindOf(row) === 'host-link';
  return applies ? word(row.generation.skipIfMissed ? 'yes' : 'no') : null;
}

function macros(row: Row): string | null {
  const list = (values: Macros = {}): string =>
    Object.entries(values)
      .map(([name, value]) => `"${name}:${value}"`)
      .join(',') || '""';
  if (isJobRow(row)) return list(row.unit.attempts.at(-1)?.macros);
  return row.unit.depth === 0 && kindOf(row) === 'jobnet' ? list(row.generation.macros) : null;
}

function retryState({ unit: { status, retries, retryAt } }: Row): Message | null {
  if (retryAt !== null && !hasEnded(status)) return word('wait');
  return retries > 0 ? word(hasEnded(status) ? 'end' : 'exec') : null;
}
