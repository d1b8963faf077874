import { isOwnHost, LOCAL_AGENT, shiftJisLength } from '@yakan/core-model';
import { z } from 'zod';
import type { Audit } from '../../loop/scheduler-service.ts';
import { fault } from '../../operation/errors.ts';
import type { Call } from '../../operation/operation.ts';
import { RESTRICTION_NAMES } from '../rules/restrictions.ts';

const HIGHEST_PRIORITY = 16;

/** Commas and colons separate the members of a group, and `?` marks a macro in `ex`. */
export const agentName = z
  .string()
  .regex(
    /^[^\s\p{C},:?"]+$/u,
    fault(
      'a name must not be empty, or hold a space or any of , : ? "',
      '名前は空にできず、空白と , : ? " は使えません',
    ),
  )
  .refine(
    (name) => shiftJisLength(name) <= 255,
    fault('a name has at most 255 bytes', '名前は 255 バイト以内で指定してください'),
  );

const halfHour = z
  .string()
  .regex(
    /^(([01]?\d|2[0-3]):[03]0|24:00)$/,
    fault(
      'a time is on the hour or half hour, such as 08:30',
      '時刻は 08:30 のように 30 分単位で指定してください',
    ),
  )
  .transform((time) => (parseInt(time) % 24) * 60 + Number(time.slice(-2)));

const commonSettings = {
  name: agentName,
  restriction: z.enum(RESTRICTION_NAMES).optional(),
  description: z
    .string()
    .regex(
      /^\P{Cc}{0,80}$/u,
      fault(
        'a description is one line of at most 80 characters',
        '説明は 80 文字以内の 1 行で指定してください',
      ),
    )
    .optional(),
};

export const agentSettings = {
  ...commonSettings,
  host: agentName.optional(),
  bands: z
    .array(z.strictObject({ from: halfHour, to: halfHour, maxJobs: z.int().min(0).max(16384) }))
    .min(1)
    .max(48)
    .optional(),
};

export const groupSettings = commonSettings;

export const members = z
  .array(
    z.strictObject({
      agent: agentName,
      priority: z.int().min(1).max(HIGHEST_PRIORITY).default(HIGHEST_PRIORITY),
    }),
  )
  .optional();

export const agentKind = z.enum(['agent', 'group']);

/** The manager's own host goes by one name, so that renaming the machine moves no job. */
export function hostMeant({ manager }: Call, host: string): string {
  return isOwnHost(host, manager.rules.hostName) ? LOCAL_AGENT : host;
}

export function auditOf({ user, operation }: Call, details: object): Audit {
  return { user, operation, details };
}
