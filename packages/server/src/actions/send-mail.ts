import { SECOND_MS } from '@yakan/core-model';
import type { RenderedMail } from '@yakan/events';
import { mailServerName } from '@yakan/protocol/mail/mail-server.ts';
import { mailSender, type MailSettings } from '@yakan/protocol/mail/mail-settings.ts';
import { submitMail } from '@yakan/protocol/mail/submit-mail.ts';
import type { Progress } from './records.ts';

const SILENCE_LIMIT_MS = 60 * SECOND_MS;

/** The Message-ID is the same in every try, so a mailbox can drop a repeat. */
export async function sendMail(
  { to, subject, text }: RenderedMail,
  idempotencyId: string,
  settings: MailSettings,
  signal: AbortSignal,
): Promise<Progress> {
  const { transport, from } = mailSender(settings);
  const recipients = to.map((address) => ({ field: 'to' as const, address }));
  const mail = { from, recipients, subject, text, messageId: `<${idempotencyId}@yakan.invalid>` };
  const sent = await submitMail({ ...transport, socketTimeout: SILENCE_LIMIT_MS }, mail, signal);
  if (sent.kind !== 'taken')
    return {
      status: (sent.smtpCode ?? 0) >= 500 ? 'error' : 'wait',
      code: sent.smtpCode,
      reason: sent.reason,
    };
  if (sent.refused.length === 0) return { status: 'ended' };
  // Another try would reach the others twice.
  const server = mailServerName(transport);
  const names = sent.refused.map(({ recipient }) => recipient).join(', ');
  return {
    status: 'error',
    reason: {
      en: `${server} refused ${names}, and took the mail for the others`,
      ja: `${server} が ${names} を拒否しました（他の宛先には送信済みです）`,
    },
  };
}
