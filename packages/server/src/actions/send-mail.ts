import { Socket } from 'node:net';
import { errorText, SECOND_MS, verbatim } from '@yakan/core-model';
import type { RenderedMail } from '@yakan/events';
import { mailServerName } from '@yakan/protocol/mail/mail-server.ts';
import { mailSender, type MailSettings } from '@yakan/protocol/mail/mail-settings.ts';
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
  const { createTransport } = await import('nodemailer');
  const server = mailServerName(transport);
  // Closing its socket is the only way to cut nodemailer short.
  const socket = new Socket();
  const hangUp = (): void => void socket.destroy();
  signal.addEventListener('abort', hangUp);
  try {
    signal.throwIfAborted();
    const { rejected } = await createTransport({
      ...transport,
      socket,
      socketTimeout: SILENCE_LIMIT_MS,
    }).sendMail({
      from,
      to: to.map((address) => ({ name: '', address })),
      subject,
      text,
      messageId: `<${idempotencyId}@yakan.invalid>`,
      headers: { 'Auto-Submitted': 'auto-generated' },
    });
    if (rejected.length === 0) return { status: 'ended' };
    // Another try would reach the others twice.
    const names = rejected.join(', ');
    return {
      status: 'error',
      reason: {
        en: `${server} refused ${names}, and took the mail for the others`,
        ja: `${server} が ${names} を拒否しました（他の宛先には送信済みです）`,
      },
    };
  } catch (error) {
    const { responseCode: code } = error as { responseCode?: number };
    return {
      status: (code ?? 0) >= 500 ? 'error' : 'wait',
      code,
      reason: verbatim(`${server}: ${errorText(error)}`),
    };
  } finally {
    signal.removeEventListener('abort', hangUp);
  }
}
