import { type Clock, instant, type Instant, SECOND_MS } from '@yakan/core-model';

interface Sleeper {
  readonly at: Instant;
  readonly wake: () => void;
}

/**
 * Node's timers count elapsed time, and overflow after 24 days. Looking at the wall clock again
 * after each short nap makes a wake-up follow it when it is set forward or back.
 */
const LONGEST_NAP_MS = SECOND_MS;

const sleepers = new Set<Sleeper>();
/** One timer serves all sleepers. `until` is on the monotonic clock. */
let nap: { readonly timer: NodeJS.Timeout; readonly until: number } | undefined;

export const systemClock: Clock = {
  now: () => instant(Date.now()),
  wakeAt(at, wake) {
    const sleeper = { at, wake };
    sleepers.add(sleeper);
    napNoLongerThan(at - Date.now());
    return () => {
      sleepers.delete(sleeper);
      if (sleepers.size === 0) endNap();
    };
  },
};

function napNoLongerThan(wantedMs: number): void {
  const ms = Math.max(0, Math.min(wantedMs, LONGEST_NAP_MS));
  const until = performance.now() + ms;
  if (nap !== undefined && nap.until <= until) return;
  endNap();
  nap = { timer: setTimeout(wakeThoseDue, ms), until };
}

function endNap(): void {
  clearTimeout(nap?.timer);
  nap = undefined;
}

function wakeThoseDue(): void {
  endNap();
  const now = Date.now();
  const due = [...sleepers].filter(({ at }) => at <= now).sort((a, b) => a.at - b.at);
  for (const sleeper of due) {
    // An earlier callback may have cancelled it.
    if (sleepers.delete(sleeper)) sleeper.wake();
  }
  const next = [...sleepers].reduce((earliest, { at }) => Math.min(earliest, at), Infinity);
  if (sleepers.size > 0) napNoLongerThan(next - Date.now());
}
