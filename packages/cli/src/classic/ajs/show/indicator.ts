import type { Message, UnitFamily } from '@yakan/core-model';
import type { Detail } from '@yakan/server';
import { type Precision, timeText } from '../../framework/time-text.ts';
import { familyOf, type Row } from './row.ts';

/** What stands where an indicator does not apply to the unit, or has no value. */
export const STARS = '***';

type Value = string | number | Message | null | undefined;

export interface Indicator {
  /** Nothing prints as stars. */
  readonly value: (row: Row) => Value;
  /** The members that the manager must be asked for. */
  readonly needs?: readonly Detail[];
  /** `-t` takes it too. */
  readonly inTitle?: true;
}

export function indicatorText({ value }: Indicator, row: Row): string {
  const found = value(row) ?? STARS;
  return typeof found === 'object' ? found[row.language] : String(found);
}

const JOBS: readonly (UnitFamily | undefined)[] = ['standard-job', 'flow-job', 'event-job', 'action-job'];

export function isJobRow(row: Row): boolean {
  return JOBS.includes(familyOf(row));
}

export function isJobnetRow(row: Row): boolean {
  return familyOf(row) === 'jobnet';
}

export function ofJobs<T>(value: (row: Row) => T): (row: Row) => T | undefined {
  return (row) => (isJobRow(row) ? value(row) : undefined);
}

export function ofJobnets<T>(value: (row: Row) => T): (row: Row) => T | undefined {
  return (row) => (isJobnetRow(row) ? value(row) : undefined);
}

/** A time that is missing keeps its shape in stars, so that the fields after it stay where they are. */
export function time(precision: Precision, at: (row: Row) => string | null | undefined): Indicator['value'] {
  return (row) => timeText(at(row), precision, row.language);
}
