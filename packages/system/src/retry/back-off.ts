import { SECOND_MS } from '@yakan/core-model';

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 2 * SECOND_MS;

/** How long a command waits before it looks for the manager again, after so many failures in a row. */
export function backOffMs(failures: number): number {
  return Math.min(FIRST_PAUSE_MS * 1.5 ** failures, LONGEST_PAUSE_MS);
}
