import { instant, type Instant } from '@yakan/core-model';

/** The agent watches real processes, so it always lives in real time. */
export function now(): Instant {
  return instant(Date.now());
}
