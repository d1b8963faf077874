import { EVERY_GROUP, LEVELS } from '@yakan/core-model';
import { z } from 'zod';
import { notPermitted } from '../access/rights.ts';
import { fault } from '../operation/errors.ts';
import type { Call } from '../operation/operation.ts';

/** In JP1 the levels for agents and queues are given on this group. */
const QUEUE_GROUP = 'JP1_Queue';

/** A user's name has to fit a unit's owner field and a line of the user mapping. */
export const userName = z
  .string()
  .regex(
    /^[\p{L}\p{N}_][\p{L}\p{N}_.@!$&-]{0,30}$/u,
    fault(
      'expected up to 31 letters, digits and _ . @ ! $ & -, starting with a letter, a digit or _',
      '31 文字以内の文字・数字と _ . @ ! $ & - で指定し、先頭は文字・数字か _ にしてください',
    ),
  );

export const password = z
  .string()
  .min(1, fault('expected a password', 'パスワードを指定してください'))
  .max(1024);

export const grant = z
  .strictObject({
    level: z.enum(LEVELS),
    group: z
      .string()
      .regex(
        /^(\*|[^\s\p{Cc}\p{Cs},;*]{1,63})$/u,
        fault('expected the name of a resource group, or *', '資源グループ名か * を指定してください'),
      )
      .default(EVERY_GROUP),
  })
  .refine(
    ({ level, group }) => !level.startsWith('JP1_JPQ_') || group === EVERY_GROUP || group === QUEUE_GROUP,
    fault(
      `a JP1_JPQ level holds for all agents and queues: expected no group, or ${QUEUE_GROUP}`,
      `JP1_JPQ の権限レベルはすべてのエージェントとキューに適用されます。資源グループは省略するか ${QUEUE_GROUP} を指定してください`,
    ),
  );

export function isAdministrator({ rights }: Call): boolean {
  return rights.holds('administer', EVERY_GROUP);
}

/** Users look after their own password and tokens, and administrators after everybody's. */
export function requireAccountAccess(call: Call, user: string): void {
  if (isAdministrator(call)) return;
  if (user !== call.user) throw call.rights.refusal('administer', EVERY_GROUP, call.operation);
  refuseJob(call);
}

/** Whoever may edit a job could otherwise keep its user's rights after it has ended. */
export function refuseJob({ operation, credential }: Call): void {
  if (credential.kind !== 'job') return;
  throw notPermitted({
    en: `A job's credential is not permitted to use ${operation}.`,
    ja: `ジョブの資格情報では ${operation} を実行できません。`,
  });
}
