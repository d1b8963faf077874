import { MACRO_NAME } from '../values/name-values.ts';
import { choice, integer, oneOf, text } from '../values/value-syntax.ts';
import { defineKeys } from './key.ts';
import { HIGHEST_RETURN_CODE, HIGHEST_SIGNED } from './standard-job-keys.ts';

const RETURN_CODE = integer(0, HIGHEST_RETURN_CODE);
const NUMBER = integer(0, HIGHEST_SIGNED);

// prettier-ignore
const TESTS = {
  gt: ['return-code', 'gt'], ge: ['return-code', 'ge'], lt: ['return-code', 'lt'], le: ['return-code', 'le'],
  eq: ['return-code', 'eq'], ne: ['return-code', 'ne'], ri: ['return-code', 'inside'], ro: ['return-code', 'outside'],
  ef: ['file', 'exists'], nf: ['file', 'absent'],
  vgt: ['macro-number', 'gt'], vge: ['macro-number', 'ge'], vlt: ['macro-number', 'lt'], vle: ['macro-number', 'le'],
  veq: ['macro-number', 'eq'], vne: ['macro-number', 'ne'], vri: ['macro-number', 'inside'], vro: ['macro-number', 'outside'],
  sce: ['macro-text', 'equals'], sne: ['macro-text', 'differs'], spe: ['macro-text', 'contains'], spn: ['macro-text', 'lacks'],
  snn: ['macro-text', 'has-value'], snl: ['macro-text', 'has-no-value'],
} as const;

// prettier-ignore
export const JUDGMENT_KEYS = defineKeys(['judgment-job'], {
  ej: {
    syntax: choice<(typeof TESTS)[keyof typeof TESTS]>(TESTS), default: 'gt',
    meaning: 'The test: of the return code, a file (ef, nf), or a macro variable as a number (v..) or as text (s..).',
  },
  ejc: { syntax: RETURN_CODE, default: '0', meaning: 'Return code to compare with.' },
  ejl: { syntax: RETURN_CODE, meaning: 'Lower bound for the return code.' },
  ejh: { syntax: RETURN_CODE, meaning: 'Upper bound for the return code.' },
  ejf: { syntax: text(511), isFile: true, meaning: 'File to test.' },
  ejv: { syntax: MACRO_NAME, meaning: 'Macro variable to test.' },
  ejt: { syntax: text(511), meaning: 'Text to compare with.' },
  eji: { syntax: NUMBER, default: '0', meaning: 'Number to compare with.' },
  ejs: { syntax: NUMBER, meaning: 'Lower bound for the macro variable.' },
  ejg: { syntax: NUMBER, meaning: 'Upper bound for the macro variable.' },
  ejm: { syntax: oneOf('gt', 'ge'), default: 'ge', meaning: 'The lower bound is excluded or included.' },
  eju: { syntax: oneOf('lt', 'le'), default: 'le', meaning: 'The upper bound is excluded or included.' },
});
