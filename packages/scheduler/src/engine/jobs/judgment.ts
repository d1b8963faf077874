import type { Comparison, Judgment, Macros, NumberTest, TextTest } from '@yakan/core-model';
import type { UnitEnd } from '../flow/end-unit.ts';

const COMPARISONS: Record<Comparison, (value: number, operand: number) => boolean> = {
  gt: (value, operand) => value > operand,
  ge: (value, operand) => value >= operand,
  lt: (value, operand) => value < operand,
  le: (value, operand) => value <= operand,
  eq: (value, operand) => value === operand,
  ne: (value, operand) => value !== operand,
};

/** A judgment job keeps its predecessor's code, so that the next one in a chain sees it too. */
export function verdict(holds: boolean, code: number): UnitEnd {
  return { status: holds ? 'normal' : 'normal-false', code };
}

/** Every test but that of a file, which an agent must look at. A macro that is not set counts as empty. */
export function judge(judgment: Exclude<Judgment, { kind: 'file' }>, code: number, macros: Macros): UnitEnd {
  if (judgment.kind === 'return-code') return verdict(numberHolds(judgment.test, code >>> 0), code);
  const value = macros[judgment.macro] ?? '';
  if (judgment.kind === 'macro-text') return verdict(textHolds(judgment.test, value), code);
  if (/^\s*[+-]?\d+\s*$/.test(value)) return verdict(numberHolds(judgment.test, Number(value)), code);

  // Neither branch is safe to guess.
  const reason = {
    en: `?${judgment.macro}? is "${value}", which is not a number`,
    ja: `?${judgment.macro}? の値 "${value}" は数値ではありません`,
  };
  return { status: 'abnormal', code, reason };
}

function numberHolds(test: NumberTest, value: number): boolean {
  if (test.kind === 'compare') return COMPARISONS[test.comparison](value, test.value);
  const { lower, upper } = test;
  const inside =
    (!lower || COMPARISONS[lower.included ? 'ge' : 'gt'](value, lower.value)) &&
    (!upper || COMPARISONS[upper.included ? 'le' : 'lt'](value, upper.value));
  return inside === (test.kind === 'inside');
}

function textHolds(test: TextTest, value: string): boolean {
  switch (test.kind) {
    case 'equals':
      return value === test.text;
    case 'differs':
      return value !== test.text;
    case 'contains':
      return value.includes(test.text);
    case 'lacks':
      return !value.includes(test.text);
    case 'has-value':
      return value !== '';
    case 'has-no-value':
      return value === '';
  }
}
