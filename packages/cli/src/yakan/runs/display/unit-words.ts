import { durationText, type Message, statusClass, type UnitFamily, unitType } from '@yakan/core-model';
import type { Delay, UnitSummary } from '@yakan/scheduler';
import { printable } from '@yakan/system/text/printable.ts';
import { say } from '../../../terminal/language.ts';

const NOT_JOBS: readonly (UnitFamily | undefined)[] = ['group', 'jobnet', 'link'];

const DELAYS: Record<Delay, Message> = {
  start: { en: 'start delayed', ja: '開始遅延' },
  end: { en: 'end delayed', ja: '終了遅延' },
  'nested-start': { en: 'nested start delayed', ja: 'ネスト開始遅延' },
  'nested-end': { en: 'nested end delayed', ja: 'ネスト終了遅延' },
};

/** A unit of unknown type counts as a job: it holds no others. */
export function isJobType(type: string): boolean {
  return !NOT_JOBS.includes(unitType(type)?.family);
}

/** What it waits for, or else why it has its status. */
export function noteOf(
  unit: Pick<UnitSummary, 'reason'> & Partial<Pick<UnitSummary, 'waitsFor'>>,
): Message | null {
  return unit.waitsFor ?? unit.reason;
}

/** The note, after the attempt and the delays where there is anything to say of them. */
export function remarksOf(unit: UnitSummary): string {
  const count = unit.attempts.length;
  const broadcast = unit.attempts.at(-1)?.broadcast;
  const hosts = broadcast === undefined ? 0 : count - broadcast + 1;
  const note = noteOf(unit);
  const remarks = [
    ...(hosts > 1 ? [{ en: `on ${hosts} hosts`, ja: `${hosts} ホストで一斉実行` }] : []),
    ...(count > 1 && hosts <= 1 ? [{ en: `attempt ${count}`, ja: `${count} 回目` }] : []),
    ...unit.delays.map((delay) => DELAYS[delay]),
    ...(note ? [note] : []),
  ];
  return printable(remarks.map(say).join('; '));
}

/** Of a jobnet, of a broadcast as a whole, or of another job's latest attempt. */
export function timesOf(unit: UnitSummary): Pick<UnitSummary, 'startedAt' | 'endedAt'> {
  const last = unit.attempts.at(-1);
  return last && last.broadcast === undefined ? last : unit;
}

/** How long a jobnet, or a job's latest attempt, took or has taken so far. */
export function durationOf(unit: UnitSummary, nowMs: number): string {
  const { startedAt, endedAt } = timesOf(unit);
  // After a rerun, a unit that has not run again still has its earlier attempts.
  const hasRun = unit.endedAt !== null || statusClass(unit.status) === 'running';
  if (startedAt === null || !hasRun) return '';
  return durationText((endedAt === null ? nowMs : Date.parse(endedAt)) - Date.parse(startedAt));
}
