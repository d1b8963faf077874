import { addMinutes, instant, type Instant, type Jp1Event, SECOND_MS } from '@yakan/core-model';
import type { EventMatcher } from '../matcher.ts';
import { CUT_OFF_EVENT_ID, depthOf, LOOP_LIMITS } from './loops.ts';
import { type ActionRule, type Clause, compileConditions } from './rule.ts';

/** How long one part of an AND condition waits for the others: JP1's default. */
const AND_KEEP_MINUTES = 60;

export interface LoadedRule extends ActionRule {
  /** Stays the same for as long as the rule does, and with it what is remembered of the rule. */
  readonly key: string;
  /** Its file, or its alert. Each has parameter groups of its own. */
  readonly source: string;
}

export interface Match {
  readonly event: Jp1Event;
  /** What the groups of the patterns took. */
  readonly parts: readonly string[];
}

/** All times are those at which events arrived, so catching up after a stop decides as if there had been none. */
export interface RuleMemory {
  /** By clause: the parts of an AND condition that have been met. */
  readonly met?: readonly (Match | null)[];
  readonly suppressedUntil?: Instant;
  readonly window?: { readonly until: Instant; readonly count: number; readonly isReported: boolean };
}

export type Verdict = 'run' | 'suppressed' | 'too-deep' | 'too-often';

export interface Firing<Rule> extends Match {
  readonly rule: Rule;
  readonly clause: Clause;
  readonly verdict: Verdict;
  /** It is the rule's first cut-off for a while. The rest are only listed. */
  readonly reportsLoop: boolean;
}

interface Candidate<Rule> {
  readonly rule: Rule;
  readonly matchers: readonly EventMatcher[];
}

/** Decides which actions events call for. */
export class RuleBook<Rule extends LoadedRule> {
  private readonly groups = new Map<string, Candidate<Rule>[]>();

  constructor(rules: readonly Rule[], zone: string) {
    for (const rule of rules.filter(({ enabled }) => enabled)) {
      const key = `${rule.group} ${rule.source}`;
      const group = this.groups.get(key) ?? [];
      group.push({
        rule,
        matchers: rule.clauses.map(({ conditions }) => compileConditions(conditions, zone)),
      });
      this.groups.set(key, group);
    }
  }

  /** Updates `memory`, which is by the rule's key. A rule that `admits` turns down does not match. */
  evaluate(
    event: Jp1Event,
    memory: Map<string, RuleMemory>,
    admits: (rule: Rule) => boolean = () => true,
  ): Firing<Rule>[] {
    return [...this.groups.values()].flatMap((group) => {
      for (const { rule, matchers } of group) {
        const taken = matchers.map((matcher) => matcher.match(event));
        if (taken.some(Boolean) && admits(rule)) return advance(rule, event, taken, memory);
      }
      return [];
    });
  }
}

function advance<Rule extends LoadedRule>(
  rule: Rule,
  event: Jp1Event,
  taken: readonly (string[] | undefined)[],
  memory: Map<string, RuleMemory>,
): Firing<Rule>[] {
  const before = memory.get(rule.key) ?? {};
  const met = taken.map((_, index) => {
    const match = before.met?.[index];
    return match && addMinutes(match.event.arrivedAt, AND_KEEP_MINUTES) > event.arrivedAt ? match : null;
  });
  // An event meets one part: the first that still waits, or else it renews the first that it matches.
  const waiting = taken.findIndex((parts, index) => parts && !met[index]);
  const index = waiting === -1 ? taken.findIndex(Boolean) : waiting;
  met[index] = { event, parts: taken[index] ?? [] };
  if (met.includes(null)) {
    memory.set(rule.key, { ...before, met });
    return [];
  }

  const { verdict, reportsLoop, after } = judge(rule, event, before);
  memory.set(rule.key, { ...after, met: undefined });
  return rule.clauses
    .flatMap((clause, at) => {
      const match = met[at];
      return match && clause.action ? [{ ...match, rule, clause, verdict }] : [];
    })
    .map((firing, at) => ({ ...firing, reportsLoop: reportsLoop && at === 0 }));
}

function judge(
  { clauses, suppressSeconds }: ActionRule,
  event: Jp1Event,
  before: RuleMemory,
): { verdict: Verdict; reportsLoop: boolean; after: RuleMemory } {
  const at = event.arrivedAt;
  if (at < (before.suppressedUntil ?? -Infinity))
    return { verdict: 'suppressed', reportsLoop: false, after: before };

  const window =
    before.window && at < before.window.until
      ? before.window
      : { until: addMinutes(at, LOOP_LIMITS.minutes), count: 0, isReported: false };
  // News of a loop must get out, but must not start a command that could start the loop again.
  const isNews = event.id === CUT_OFF_EVENT_ID && !clauses.some(({ action }) => action?.kind === 'command');
  const tooDeep = depthOf(event) >= LOOP_LIMITS.depth;
  if (!isNews && (tooDeep || window.count >= LOOP_LIMITS.actions)) {
    const after = { ...before, window: { ...window, isReported: true } };
    return { verdict: tooDeep ? 'too-deep' : 'too-often', reportsLoop: !window.isReported, after };
  }
  const suppressedUntil =
    suppressSeconds === undefined ? undefined : instant(at + suppressSeconds * SECOND_MS);
  return {
    verdict: 'run',
    reportsLoop: false,
    after: { suppressedUntil, window: { ...window, count: window.count + 1 } },
  };
}
