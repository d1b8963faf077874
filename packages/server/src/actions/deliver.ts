import { type Action, renderMail, renderWebhook, type Values } from '@yakan/events';
import { decryptWebhook } from './encrypted-webhooks.ts';
import type { ActionDependencies, Progress } from './records.ts';
import { sendMail } from './send-mail.ts';
import { sendWebhook } from './send-webhook.ts';

/** One try of a mail or a webhook. Throws a `YakanError` if it cannot be made. */
export async function deliver(
  { mail, secrets, clock }: ActionDependencies,
  action: Exclude<Action, { kind: 'command' }>,
  values: Values,
  idempotencyId: string,
  signal: AbortSignal,
): Promise<Progress> {
  return action.kind === 'mail'
    ? sendMail(renderMail(action, values), idempotencyId, mail, signal)
    : sendWebhook(renderWebhook(decryptWebhook(secrets, action), values), idempotencyId, clock, signal);
}
