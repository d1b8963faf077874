import type { LogFilter, PatternDialect, TrapAction, TrapRules } from '@yakan/core-model';
import { compilePattern } from '../pattern.ts';

/** A record passes if it meets every pattern of one filter. Throws for a pattern that cannot be used. */
export function compileLogFilters(
  filters: readonly LogFilter[],
  dialect: PatternDialect,
): (record: string) => boolean {
  const compiled = filters.map((filter) =>
    filter.map(({ pattern, negated }) => ({ pattern: compilePattern(pattern, dialect), negated })),
  );
  return (record) =>
    compiled.some((all) => all.every(({ pattern, negated }) => pattern.test(record) !== negated));
}

/** Gives the actions that a record calls for, in the order of their file. */
export function compileTrapRules({
  exclusions,
  actions,
  dialect,
}: TrapRules): (record: string) => TrapAction[] {
  const isExcluded = compileLogFilters(exclusions, dialect);
  const tests = actions.map((action) => ({ action, passes: compileLogFilters([action.filter], dialect) }));
  return (record) => {
    const called: TrapAction[] = [];
    for (const { action, passes } of tests) {
      if (!passes(record)) continue;
      called.push(action);
      if (action.exits) break;
    }
    return called.length > 0 && isExcluded(record) ? [] : called;
  };
}
