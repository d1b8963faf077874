import type { Comparison, Judgment, JudgmentJob, NumberTest } from '@yakan/core-model';
import { JUDGMENT_KEYS } from '../keys/judgment-keys.ts';
import type { UnitValues } from '../keys/unit-values.ts';
import { jobBase } from './build-base.ts';

const { ej, ejc, ejl, ejh, ejf, ejv, ejt, eji, ejs, ejg, ejm, eju } = JUDGMENT_KEYS;

/** The keys for the value to compare with, the lower bound and the upper bound. */
export const NUMBER_OPERANDS = { 'return-code': [ejc, ejl, ejh], 'macro-number': [eji, ejs, ejg] } as const;

export function buildJudgmentJob(values: UnitValues): JudgmentJob {
  return { kind: 'judgment-job', ...jobBase(values), judgment: judgment(values) };
}

function judgment(values: UnitValues): Judgment {
  const [kind, test] = values.get(ej);
  const macro = values.get(ejv) ?? '';
  switch (kind) {
    case 'return-code':
      return { kind, test: numberTest(values, kind, test) };
    case 'macro-number':
      return { kind, macro, test: numberTest(values, kind, test) };
    case 'file':
      return { kind, file: values.get(ejf) ?? '', exists: test === 'exists' };
    case 'macro-text':
      return test === 'has-value' || test === 'has-no-value'
        ? { kind, macro, test: { kind: test } }
        : { kind, macro, test: { kind: test, text: values.get(ejt) ?? '' } };
  }
}

function numberTest(
  values: UnitValues,
  subject: keyof typeof NUMBER_OPERANDS,
  test: Comparison | 'inside' | 'outside',
): NumberTest {
  const [operand, lowerKey, upperKey] = NUMBER_OPERANDS[subject];
  if (test !== 'inside' && test !== 'outside') {
    return { kind: 'compare', comparison: test, value: values.get(operand) };
  }
  const [lower, upper] = [values.get(lowerKey), values.get(upperKey)];
  return {
    kind: test,
    lower: lower === undefined ? undefined : { value: lower, included: values.get(ejm) === 'ge' },
    upper: upper === undefined ? undefined : { value: upper, included: values.get(eju) === 'le' },
  };
}
