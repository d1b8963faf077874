import { errorText, type MailRecipient, systemErrorCode, verbatim } from '@yakan/core-model';
import { mailServerName } from '@yakan/protocol/mail/mail-server.ts';
import { createTransport } from 'nodemailer';
import { causeOf } from '../../failure.ts';
import { tell } from '../built-in.ts';
import { readMailContent, type MailContent } from './mail-content.ts';
import type { MailParameters } from './parameters.ts';
import { FAULTS } from './return-codes.ts';

/** By nodemailer's error codes. The others are about the connection. */
const SERVER_FAULTS: Readonly<Record<string, keyof typeof FAULTS>> = {
  EAUTH: 'login',
  EENVELOPE: 'refused',
  EMESSAGE: 'refused',
};

/** Gives the job's return code. It never tries twice, since the first mail may have gone out. */
export async function sendMail(job: MailParameters): Promise<number> {
  let content: MailContent;
  try {
    content = await readMailContent(job);
  } catch (error) {
    tell(causeOf(error));
    return FAULTS.file.code;
  }
  const server = mailServerName(job.transport);
  const addresses = (wanted: MailRecipient['field']): { name: string; address: string }[] =>
    job.recipients.filter(({ field }) => field === wanted).map(({ address }) => ({ name: '', address }));
  try {
    const sent = await createTransport(job.transport).sendMail({
      from: job.from,
      to: addresses('to'),
      cc: addresses('cc'),
      bcc: addresses('bcc'),
      subject: job.subject,
      // Keeps out-of-office replies from answering a batch.
      headers: { 'Auto-Submitted': 'auto-generated' },
      ...content,
    });
    process.stdout.write(`Message-ID=${sent.messageId}\nResponse=${sent.response}\n`);
    for (const { recipient, response } of sent.rejectedErrors ?? [])
      tell(verbatim(`${server}: ${recipient ?? ''}: ${response ?? ''}`));
    return sent.rejected.length > 0 ? FAULTS.partly.code : 0;
  } catch (error) {
    tell(verbatim(`${server}: ${errorText(error)}`));
    return FAULTS[SERVER_FAULTS[systemErrorCode(error) ?? ''] ?? 'connection'].code;
  }
}
