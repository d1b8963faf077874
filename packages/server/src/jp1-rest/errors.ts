import { type ErrorCode, type Language, YakanError } from '@yakan/core-model';
import { HTTP_STATUSES } from '../operation/errors.ts';

/** What can be wrong with a parameter, with JP1's message ID for it. */
const PARAMETER_FAULTS = {
  empty: { id: 'KNAK3201-E', en: 'is required', ja: 'の指定が必要です' },
  length: { id: 'KNAK3202-E', en: 'is too long', ja: 'が長すぎます' },
  range: { id: 'KNAK3203-E', en: 'is out of range', ja: 'の値が範囲外です' },
  character: {
    id: 'KNAK3204-E',
    en: 'holds a character that is not allowed',
    ja: 'に使用できない文字があります',
  },
  format: { id: 'KNAK3206-E', en: 'is not in the right form', ja: 'の形式が正しくありません' },
  unmatched: {
    id: 'KNAK3207-E',
    en: 'is required with its match method',
    ja: 'は、比較方法を指定する場合は必須です',
  },
  count: { id: 'KNAK3208-E', en: 'has too many elements', ja: 'の要素が多すぎます' },
  exclusive: {
    id: 'KNAK3209-E',
    en: 'cannot be given with the others',
    ja: 'は、ほかのパラメーターと同時に指定できません',
  },
  unknown: { id: 'KNAK3206-E', en: 'is not one that this API takes', ja: 'は、この API には指定できません' },
} as const;

export type ParameterFault = keyof typeof PARAMETER_FAULTS;

export function isParameterFault(word: string): word is ParameterFault {
  return Object.hasOwn(PARAMETER_FAULTS, word);
}

export class ParameterError extends YakanError {
  /** `expected` shows the values or the form, as `SET, RELEASE` or `hh:mm`. */
  constructor(
    readonly fault: ParameterFault,
    readonly parameter: string,
    expected?: string,
  ) {
    const { en, ja } = PARAMETER_FAULTS[fault];
    super(
      'bad-argument',
      { en: `The parameter ${parameter} ${en}.`, ja: `パラメーター ${parameter} ${ja}。` },
      expected === undefined ? undefined : { en: `Expected: ${expected}`, ja: `指定できる値: ${expected}` },
    );
  }
}

/** Where JP1's statuses differ from those of Yakan's own API. 412 promises that nothing was done. */
const STATUSES: Partial<Record<ErrorCode, number>> = {
  'wrong-unit-type': 409,
  'limit-exceeded': 400,
  'not-running': 412,
  'connection-lost': 500,
  'database-unavailable': 500,
  'database-full': 500,
};

export function statusOf({ code }: YakanError): number {
  return STATUSES[code] ?? HTTP_STATUSES[code];
}

/** JP1's IDs are known only for faults in parameters. The others are Yakan's own: KNAK9 and the HTTP status. */
export function errorObject(
  error: YakanError,
  errorSource: string,
  language: Language,
  status = statusOf(error),
): object {
  const ofParameter = error instanceof ParameterError;
  const extensions = {
    ...(ofParameter && {
      error_type: 'PARAMETER',
      error_code: `ERROR_PARAM_${error.fault.toUpperCase()}`,
      error_parameter: error.parameter,
    }),
    yakan_code: error.code,
  };
  return {
    errorSource,
    message: [error.text, error.hint].flatMap((part) => part?.[language] ?? []).join(' '),
    messageID: ofParameter ? PARAMETER_FAULTS[error.fault].id : `KNAK9${status}-E`,
    application: 'ajs',
    extensions: Object.entries(extensions).map(([key, value]) => ({ key, value })),
  };
}
