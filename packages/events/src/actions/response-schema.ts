import type { Message } from '@yakan/core-model';
import { isMailAddress } from '@yakan/protocol/mail/mail-server.ts';
import { z } from 'zod';
import { type AttributeKey, isAttributeKey } from '../attributes.ts';
import { COMPARISONS } from '../matcher.ts';
import { type Action, LONGEST_DELAY_SECONDS, LONGEST_SUPPRESSION_SECONDS } from './rule.ts';
import { joinTemplate, responseTemplate, type Template } from './template.ts';

function refuse(context: z.RefinementCtx, { en, ja }: Message): void {
  context.addIssue({ code: 'custom', message: en, params: { ja } });
}

function saying({ en, ja }: Message): { message: string; params: object } {
  return { message: en, params: { ja } };
}

function templateOf(text: string, context: z.RefinementCtx): Template {
  return responseTemplate(text, (reason) => refuse(context, reason));
}

const template = z.string().transform(templateOf);
/** JP1 writes a value that is not given as an empty string. */
const optionalTemplate = template.transform((parts) => (parts.length > 0 ? parts : undefined)).optional();

/** An event chooses neither the host that is called nor the credentials. No message quotes the URL: it is a secret. */
const url = template.refine(
  (parts) => {
    const [first] = parts;
    const fixedHost = parts.length === 1 ? /^https?:\/\/[^/]/i : /^https?:\/\/[^/?#]+[/?]/i;
    return typeof first === 'string' && fixedHost.test(first) && URL.canParse(first);
  },
  saying({
    en: 'must be an http:// or https:// URL, with variables only after its host',
    ja: 'http:// か https:// の URL を指定してください（変数はホスト名より後にだけ使用できます）',
  }),
);

const headers = z.record(
  z.string().regex(/^[\w!#$%&'*+.^`|~-]+$/),
  template.refine(
    (parts) => /^[\t -~]*$/.test(joinTemplate(parts, () => '')),
    saying({ en: 'must be one line of ASCII', ja: '1 行の ASCII 文字列を指定してください' }),
  ),
);

/** Written as JSON, or as a string that holds JSON. Either way its variables end up inside strings. */
const body = z.unknown().transform((value, context) => {
  try {
    return templateOf(JSON.stringify(typeof value === 'string' ? JSON.parse(value) : value), context);
  } catch {
    refuse(context, {
      en: 'must be JSON, with variables only inside its strings',
      ja: 'JSON を指定してください（変数は文字列の中にだけ使用できます）',
    });
    return z.NEVER;
  }
});

const DEFAULT_BODY = JSON.stringify({
  text: '${event:EVMSG:}',
  eventId: '${event:EVID:}',
  serial: '${event:EVSEQNO:}',
  host: '${event:EVHOST:}',
  severity: '${event:EVSEV:}',
});

const mailAddress = z.string().refine(
  (text) => isMailAddress(text) && !text.includes('${'),
  saying({
    en: 'must be one address such as ops@example.com, without variables',
    ja: 'ops@example.com のようなアドレスを 1 つ指定してください（変数は使用できません）',
  }),
);

export const actionSchema = z
  .discriminatedUnion('type', [
    z.strictObject({
      type: z.literal('cmd'),
      params: z.strictObject({
        cmd: z.string().min(1).transform(templateOf),
        host: optionalTemplate,
        envFile: optionalTemplate,
      }),
    }),
    z.strictObject({
      type: z.literal('restapi'),
      params: z.strictObject({
        method: z.enum(['POST', 'PUT', 'PATCH', 'DELETE', 'GET']).default('POST'),
        url,
        headers: headers.default({}),
        body: body.optional(),
      }),
    }),
    z.strictObject({
      type: z.literal('mail'),
      params: z.strictObject({ to: mailAddress.array().min(1), subject: template, body: template }),
    }),
  ])
  .transform(({ type, params }, context): Action => {
    if (type === 'cmd')
      return { kind: 'command', command: params.cmd, host: params.host, environmentFile: params.envFile };
    if (type === 'mail') return { kind: 'mail', to: params.to, subject: params.subject, text: params.body };
    const sendsBody = params.method.startsWith('P');
    return {
      kind: 'webhook',
      ...params,
      headers: Object.entries(params.headers),
      body: params.body ?? (sendsBody ? templateOf(DEFAULT_BODY, context) : undefined),
    };
  });

const operand = z.union([z.string(), z.int().transform(String)]);

const condition = z
  .strictObject({
    type: z.literal('event').optional(),
    key: z.custom<AttributeKey>(
      (key) => typeof key === 'string' && isAttributeKey(key),
      saying({ en: 'is not an attribute of events', ja: 'イベントの属性名ではありません' }),
    ),
    ope: z.enum(COMPARISONS),
    val: z.union([operand.transform((one) => [one]), operand.array().min(1)]),
  })
  .transform(({ key, ope, val }) => ({ key, comparison: ope, operands: val }));

export const responseFileSchema = z.strictObject({
  meta: z.object({ version: z.literal('1') }).optional(),
  state_watch: z.boolean().default(false),
  actions: z.array(
    z.strictObject({
      label: z.string().regex(/^\P{Cc}+$/u),
      actionId: z.string().optional(),
      description: z.string().optional(),
      actionGroup: z.int().min(0).max(9).default(0),
      valid: z.boolean().default(true),
      conditions: condition.array(),
      action: actionSchema.optional(),
      suppressSeconds: z.int().min(1).max(LONGEST_SUPPRESSION_SECONDS).optional(),
      delaySeconds: z.int().min(1).max(LONGEST_DELAY_SECONDS).optional(),
    }),
  ),
});

export type ResponseFile = z.input<typeof responseFileSchema>;

export function issueText(issue: z.core.$ZodIssue): Message {
  const ja: unknown = issue.code === 'custom' ? issue.params?.['ja'] : undefined;
  return { en: issue.message, ja: typeof ja === 'string' ? ja : `値が正しくありません（${issue.message}）` };
}
