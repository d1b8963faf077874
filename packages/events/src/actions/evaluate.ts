import { addMinutes, instant, type Instant, type Jp1Event, SECOND_MS } from '@yakan/core-model';
import type { EventMatcher } from '../matcher.ts';
import { type AlertWindow, judgeAlert } from './digest.ts';
import { CUT_OFF_EVENT_ID, judgeLoop, type LoopJudgment, type LoopWindow } from './loops.ts';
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
  readonly window?: LoopWindow;
  readonly alerts?: AlertWindow;
}

interface Judgment extends Pick<LoopJudgment, 'notBefore' | 'reports'> {
  /** An alert that is `folded` goes into a digest. */
  readonly verdict: LoopJudgment['verdict'] | 'suppressed' | 'folded';
}

export interface Firing<Rule> extends Match, Judgment {
  readonly rule: Rule;
  readonly clause: Clause;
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

/** The first part of a rule that has an action for the event, whatever the rule remembers. */
export function clauseFor(
  { clauses }: ActionRule,
  event: Jp1Event,
  zone: string,
): { clause: Clause; parts: string[] } | undefined {
  return clauses.flatMap((clause) => {
    const parts = clause.action && compileConditions(clause.conditions, zone).match(event);
    return parts ? [{ clause, parts }] : [];
  })[0];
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

  const { after, ...judgment } = judge(rule, event, before);
  memory.set(rule.key, { ...after, met: undefined });
  return rule.clauses
    .flatMap((clause, at) => {
      const match = met[at];
      return match && clause.action ? [{ ...match, rule, clause, ...judgment }] : [];
    })
    .map((firing, at) => (at === 0 ? firing : { ...firing, reports: undefined }));
}

function judge(
  { clauses, suppressSeconds, isAlert }: ActionRule,
  event: Jp1Event,
  before: RuleMemory,
): Judgment & { after: RuleMemory } {
  const at = event.arrivedAt;
  if (isAlert) {
    const { folds, window } = judgeAlert(event, before.alerts);
    return { verdict: folds ? 'folded' : 'run', after: { alerts: window } };
  }
  if (at < (before.suppressedUntil ?? -Infinity)) return { verdict: 'suppressed', after: before };

  // News of a loop must get out, but must not start a command that could start the loop again.
  const isNews = event.id === CUT_OFF_EVENT_ID;
  const { window, ...judgment }: Judgment & Pick<RuleMemory, 'window'> = !isNews
    ? judgeLoop(event, before.window)
    : {
        verdict: clauses.some(({ action }) => action?.kind === 'command') ? 'too-deep' : 'run',
        window: before.window,
      };
  const suppresses = judgment.verdict === 'run' && suppressSeconds !== undefined;
  const suppressedUntil = suppresses ? instant(at + suppressSeconds * SECOND_MS) : undefined;
  return { ...judgment, after: { suppressedUntil, window } };
}
