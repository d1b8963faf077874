import { causeOf, verbatim } from '@yakan/core-model';
import { mailServerName } from '@yakan/protocol/mail/mail-server.ts';
import { submitMail } from '@yakan/protocol/mail/submit-mail.ts';
import { tell } from '../built-in.ts';
import { readMailContent, type MailContent } from './mail-content.ts';
import type { MailParameters } from './parameters.ts';
import { FAULTS } from './return-codes.ts';

/** Gives the job's return code. It never tries twice, since the first mail may have gone out. */
export async function sendMail(job: MailParameters): Promise<number> {
  let content: MailContent;
  try {
    content = await readMailContent(job);
  } catch (error) {
    tell(causeOf(error));
    return FAULTS.file.code;
  }
  const { transport, from, recipients, subject } = job;
  const sent = await submitMail(transport, { from, recipients, subject, ...content });
  if (sent.kind !== 'taken') {
    tell(sent.reason);
    return FAULTS[sent.kind].code;
  }
  process.stdout.write(`Message-ID=${sent.messageId}\nResponse=${sent.response}\n`);
  for (const { recipient, response } of sent.refused)
    tell(verbatim(`${mailServerName(transport)}: ${recipient ?? ''}: ${response ?? ''}`));
  return sent.refused.length > 0 ? FAULTS.partly.code : 0;
}
