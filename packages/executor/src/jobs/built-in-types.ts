import type { BuiltIns } from '@yakan/core-model';
import type { BuiltInType } from './built-in.ts';
import { HTTP_JOB } from './http/job-type.ts';
import { MAIL_JOB } from './mail/job-type.ts';

export const BUILT_IN_TYPES: { readonly [Kind in keyof BuiltIns]: BuiltInType<BuiltIns[Kind]> } = {
  'http-job': HTTP_JOB,
  'mail-sending-job': MAIL_JOB,
};

export function builtInType<Kind extends keyof BuiltIns>(job: {
  readonly kind: Kind;
}): BuiltInType<BuiltIns[Kind]> {
  return BUILT_IN_TYPES[job.kind];
}
