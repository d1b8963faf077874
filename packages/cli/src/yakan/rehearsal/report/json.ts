import type { Rehearsal } from '@yakan/scheduler';

const RUNS_A_PART = 100;

/** One run to a line, and in parts: a year of a large site is more than one string can hold. */
export function* rehearsalJson({ runs, notes }: Rehearsal): Generator<string> {
  yield '{"runs":[';
  for (let from = 0; from < runs.length; from += RUNS_A_PART) {
    const lines = runs
      .slice(from, from + RUNS_A_PART)
      .map(({ summary, missedDeadlines, causes }) => JSON.stringify({ ...summary, missedDeadlines, causes }));
    yield `${from > 0 ? ',' : ''}\n${lines.join(',\n')}`;
  }
  yield `\n],"notes":${JSON.stringify(notes)}}\n`;
}
