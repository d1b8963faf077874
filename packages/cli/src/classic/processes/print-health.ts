import type { Message } from '@yakan/core-model';
import { say } from '../../terminal/language.ts';
import { printLines } from '../../terminal/output.ts';
import { formatTable } from '../../terminal/table.ts';

export interface Health {
  /** `partly`: a process is there, but the work is not being done. */
  readonly state: 'up' | 'partly' | 'down';
  readonly problems: readonly Message[];
}

/** Those of jevstat, which the other checks follow. */
export const HEALTH_EXIT_CODES: Readonly<Record<Health['state'], number>> = { up: 0, partly: 4, down: 8 };

/** Scripts look for `active` anywhere in a line, so no other word may contain it. */
const WORDS: Readonly<Record<Health['state'], Message>> = {
  up: { en: 'active', ja: '動作中' },
  partly: { en: 'not working', ja: '異常' },
  down: { en: 'stopped', ja: '停止中' },
};

/** Prints a line for each part, and what is wrong. Gives the exit code. */
export function printHealth(
  parts: readonly (readonly [name: Message, Health])[],
  warn: (message: Message) => void,
): number {
  printLines(formatTable(parts.map(([name, { state }]) => [say(name), `: ${say(WORDS[state])}`])));
  for (const problem of parts.flatMap(([, { problems }]) => problems)) warn(problem);
  const [state = 'down', other] = new Set(parts.map(([, health]) => health.state));
  return HEALTH_EXIT_CODES[other ? 'partly' : state];
}
