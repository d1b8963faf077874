import { digestsOf } from '@yakan/events';
import { type ActionDependencies, type Result, resultsIn } from './records.ts';

const SUFFIX = ' digest';
const FOLDED_AT_ONCE = 2000;

/** Alerts wait for their digest in a line of their own, so that they keep back none that is sent by itself. */
export function digestLineOf(ruleKey: string): string {
  return ruleKey + SUFFIX;
}

export function awaitsDigest({ ruleKey }: Result): boolean {
  return ruleKey.endsWith(SUFFIX);
}

/** Makes digests of all that wait with this one. The first of each is sent in the name of the others. */
export async function foldAlerts(deps: ActionDependencies, { ruleKey: line }: Result): Promise<void> {
  const now = deps.clock.now();
  const ruleKey = line.slice(0, -SUFFIX.length);
  await deps.db.transaction().execute(async (tx) => {
    const results = resultsIn(tx, deps);
    const waiting = await results.waitingIn(line, FOLDED_AT_ONCE);
    const entries = waiting.map((result) => ({ subject: '', title: '', ...result.body.line, result }));
    for (const { lines, values } of digestsOf(entries, waiting[0]?.body.line?.language ?? 'en')) {
      const [first, ...others] = lines.map(({ result }) => ({ ...result, ruleKey }));
      if (!first) continue;
      const digest = others.length > 0 ? { ...values, ACTHOST: deps.rules.hostName } : undefined;
      await results.update(
        { ...first, dueAt: now, body: { ...first.body, line: undefined, digest } },
        ...others.map((other): Result => {
          const body = {
            ...other.body,
            line: undefined,
            work: undefined,
            endedAt: now,
            foldedInto: first.id,
          };
          return { ...other, status: 'folded', dueAt: undefined, body };
        }),
      );
    }
  });
}
