import { macroNames, type MailBuiltIn } from '@yakan/core-model';
import { mirroring, optionalText } from '@yakan/protocol/agent/schemas/parts.ts';
import { z } from 'zod';
import type { BuiltInType } from '../built-in.ts';
import { checkRecipients, prepareMailJob } from './parameters.ts';

const schema = z.object({
  kind: z.literal('mail-sending-job'),
  recipients: z.array(z.object({ field: z.enum(['to', 'cc', 'bcc']), address: z.string() })),
  profile: optionalText,
  subject: optionalText,
  body: optionalText,
  bodyFile: optionalText,
  attachments: z.array(z.string()),
  attachmentListFile: optionalText,
});

export const MAIL_JOB: BuiltInType<MailBuiltIn> = {
  schema: mirroring<MailBuiltIn>()(schema),
  prepare: prepareMailJob,
  checkDefinition({ recipients }) {
    const written = recipients.filter(({ address }) => macroNames(address).length === 0);
    if (written.length > 0 || recipients.length === 0)
      checkRecipients(written.map((recipient) => ({ ...recipient, address: recipient.address.trim() })));
  },
};
