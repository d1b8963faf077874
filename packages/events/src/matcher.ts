import {
  formatEventId,
  type Jp1Event,
  parseEventId,
  type PatternDialect,
  YakanError,
} from '@yakan/core-model';
import { type AttributeKey, comparedText, shortEventId, timeOf } from './attributes.ts';
import { compilePattern } from './pattern.ts';

export const COMPARISONS = ['BEGIN', 'IN', 'NOTIN', 'SUBSTR', 'NOTSUBSTR', 'REGEX', 'TRANGE'] as const;
export type Comparison = (typeof COMPARISONS)[number];

/** One operand is enough, and for NOTIN and NOTSUBSTR none may hold. TRANGE takes two ISO 8601 times. */
export interface EventCondition {
  readonly key: AttributeKey;
  readonly comparison: Comparison;
  readonly operands: readonly string[];
}

/** Holds when all of its conditions do. */
export type ConditionGroup = readonly EventCondition[];

/** An event passes if it meets a group of `include`, or there is none, and meets no group of `exclude`. */
export interface EventFilter {
  readonly include: readonly ConditionGroup[];
  readonly exclude?: readonly ConditionGroup[];
}

export interface EventMatcher {
  /** For an event that passes, what the groups of the patterns took from it, in order: EVENV1 and on. */
  match(event: Jp1Event): string[] | undefined;
  /** If present, only events with these IDs can pass, so an index may leave out the others. */
  readonly ids?: readonly number[];
}

type Test = (event: Jp1Event) => string[] | undefined;
type Compile = (condition: EventCondition, dialect: PatternDialect, zone: string) => Test;

const equals = (value: string, operand: string): boolean => value === operand;
const contains = (value: string, operand: string): boolean => value.includes(operand);

const TESTS: Readonly<Record<Comparison, Compile>> = {
  BEGIN: anyOperand((value, operand) => value.startsWith(operand)),
  IN: anyOperand(equals),
  NOTIN: negated(anyOperand(equals)),
  SUBSTR: anyOperand(contains),
  NOTSUBSTR: negated(anyOperand(contains)),
  REGEX({ key, operands }, dialect, zone) {
    const patterns = operands.map((operand) => compilePattern(operand, dialect));
    return (event) => {
      const value = comparedText(event, key, zone);
      if (value === undefined) return undefined;
      // JP1 does not say whether a pattern sees an ID's leading zeros, so it may be written either way.
      const forms = isIdKey(key) ? [value, shortEventId(eventId(value))] : [value];
      return firstOf(forms, (form) => firstOf(patterns, (pattern) => pattern.search(form)))?.slice(1);
    };
  },
  TRANGE({ key, operands }) {
    const [from = NaN, to = NaN] = operands.map((operand) => Date.parse(operand));
    if (operands.length !== 2 || !(from <= to)) {
      throw new YakanError('bad-argument', {
        en: `The range of ${key} must be a start and an end that is not before it, such as 2027-05-01T00:00:00+09:00.`,
        ja: `${key} の範囲には、開始日時とそれ以降の終了日時を 2027-05-01T00:00:00+09:00 の形式で指定してください。`,
      });
    }
    return (event) => {
      const at = timeOf(event, key);
      return at !== undefined && from <= at && at <= to ? [] : undefined;
    };
  },
};

/** Throws a `YakanError` for a pattern or an operand that cannot be used. `zone` is for times that are compared as text. */
export function compileFilter(
  { include, exclude = [] }: EventFilter,
  dialect: PatternDialect,
  zone = 'UTC',
): EventMatcher {
  const groups = include.length > 0 ? include : [[]];
  const passes = groups.map((group) => compileGroup(group, dialect, zone));
  const exclusions = exclude
    .filter((group) => group.length > 0)
    .map((group) => compileGroup(group, dialect, zone));
  const ids = groups.map((group) =>
    group.find(({ key, comparison }) => key === 'B.ID' && comparison === 'IN'),
  );
  return {
    match(event) {
      const parts = firstOf(passes, (test) => test(event));
      return parts && !exclusions.some((test) => test(event)) ? parts : undefined;
    },
    ids: ids.includes(undefined)
      ? undefined
      : [...new Set(ids.flatMap((condition) => condition?.operands.map(eventId) ?? []))],
  };
}

function compileGroup(group: ConditionGroup, dialect: PatternDialect, zone: string): Test {
  const tests = group.map((condition) => TESTS[condition.comparison](condition, dialect, zone));
  return (event) => {
    const parts: string[] = [];
    for (const test of tests) {
      const taken = test(event);
      if (!taken) return undefined;
      parts.push(...taken);
    }
    return parts;
  };
}

function anyOperand(holds: (value: string, operand: string) => boolean): Compile {
  return ({ key, operands: written }, _dialect, zone) => {
    const operands = isIdKey(key) ? written.map((operand) => formatEventId(eventId(operand))) : written;
    return (event) => {
      const value = comparedText(event, key, zone);
      return value !== undefined && operands.some((operand) => holds(value, operand)) ? [] : undefined;
    };
  };
}

/** So an event that lacks the attribute meets NOTIN and NOTSUBSTR, and nothing else. */
function negated(compile: Compile): Compile {
  return (...compiled) => {
    const test = compile(...compiled);
    return (event) => (test(event) ? undefined : []);
  };
}

function firstOf<T>(
  candidates: readonly T[],
  attempt: (candidate: T) => string[] | undefined,
): string[] | undefined {
  for (const candidate of candidates) {
    const parts = attempt(candidate);
    if (parts) return parts;
  }
  return undefined;
}

function isIdKey(key: AttributeKey): boolean {
  return key === 'B.ID' || key === 'B.IDEXT';
}

function eventId(operand: string): number {
  const id = parseEventId(operand);
  if (id !== undefined) return id;
  throw new YakanError('bad-argument', {
    en: `${operand} is not an event ID, which has up to eight hexadecimal digits.`,
    ja: `${operand} はイベント ID ではありません。8 桁以内の 16 進数で指定してください。`,
  });
}
