import { Socket } from 'node:net';
import { getSystemErrorName } from 'node:util';
import { type MailRecipient, type Message, systemErrorCode, verbatim, withCause } from '@yakan/core-model';
import type { SendMailOptions } from 'nodemailer';
import { mailServerName } from './mail-server.ts';
import type { SmtpOptions } from './mail-settings.ts';

export interface Mail extends Pick<
  SendMailOptions,
  'from' | 'subject' | 'text' | 'attachments' | 'messageId'
> {
  readonly recipients: readonly MailRecipient[];
}

export type Submission =
  | {
      readonly kind: 'taken';
      readonly messageId: string;
      readonly response: string;
      /** The server took the mail for the others. */
      readonly refused: readonly { readonly recipient?: string; readonly response?: string }[];
    }
  | {
      readonly kind: 'login' | 'refused' | 'connection';
      readonly smtpCode?: number;
      readonly reason: Message;
    };

/** By nodemailer's error codes. The others are about the connection. */
const SERVER_FAULTS: Readonly<Record<string, 'login' | 'refused'>> = {
  EAUTH: 'login',
  EENVELOPE: 'refused',
  EMESSAGE: 'refused',
};

/** Hands one mail to the server, once. */
export async function submitMail(
  transport: SmtpOptions & { readonly socketTimeout?: number },
  { recipients, ...mail }: Mail,
  signal?: AbortSignal,
): Promise<Submission> {
  const { createTransport } = await import('nodemailer');
  const addresses = (wanted: MailRecipient['field']): { name: string; address: string }[] =>
    recipients.filter(({ field }) => field === wanted).map(({ address }) => ({ name: '', address }));
  // Closing its socket is the only way to cut nodemailer short.
  const socket = new Socket();
  const hangUp = (): void => void socket.destroy();
  signal?.addEventListener('abort', hangUp);
  try {
    signal?.throwIfAborted();
    const { messageId, response, rejectedErrors } = await createTransport({ ...transport, socket }).sendMail({
      ...mail,
      to: addresses('to'),
      cc: addresses('cc'),
      bcc: addresses('bcc'),
      // Keeps out-of-office replies from answering a batch.
      headers: { 'Auto-Submitted': 'auto-generated' },
    });
    return { kind: 'taken', messageId, response, refused: rejectedErrors ?? [] };
  } catch (error) {
    const { responseCode, errno } = error as { responseCode?: number; errno?: number };
    // nodemailer puts its own code in place of the system's.
    const cause =
      errno !== undefined && errno < 0 ? { ...(error as object), code: getSystemErrorName(errno) } : error;
    return {
      kind: SERVER_FAULTS[systemErrorCode(error) ?? ''] ?? 'connection',
      smtpCode: responseCode,
      reason: withCause(verbatim(mailServerName(transport)), cause),
    };
  } finally {
    signal?.removeEventListener('abort', hangUp);
  }
}
