import type { MailBuiltIn, MailRecipient } from '@yakan/core-model';
import { isMailAddress } from '@yakan/protocol/mail/mail-server.ts';
import { mailSender, type SmtpOptions } from '@yakan/protocol/mail/mail-settings.ts';
import { keyFault } from '../../failure.ts';
import type { BuiltInContext, PreparedBuiltIn } from '../built-in.ts';
import { CODE_REASONS } from './return-codes.ts';

/** What the agent tells the program. Paths are full, and variables are replaced. */
export interface MailParameters {
  readonly transport: SmtpOptions;
  readonly from: string;
  readonly recipients: readonly MailRecipient[];
  readonly subject: string;
  readonly body: string;
  readonly bodyFile?: string;
  readonly attachments: readonly string[];
  readonly attachmentListFile?: string;
}

export function prepareMailJob(job: MailBuiltIn, context: BuiltInContext): PreparedBuiltIn {
  const text = (field = ''): string => context.expand(field);
  const file = (name = ''): string | undefined => (name === '' ? undefined : context.locate(name));
  const recipients = job.recipients.map(({ field, address }) => ({ field, address: text(address).trim() }));
  checkRecipients(recipients);
  const parameters: MailParameters = {
    ...mailSender(context.mail, text(job.profile)),
    recipients,
    subject: text(job.subject).replace(/\p{Cc}+/gu, ' '),
    body: text(job.body),
    bodyFile: file(job.bodyFile),
    attachments: job.attachments.flatMap((name) => file(name) ?? []),
    attachmentListFile: file(job.attachmentListFile),
  };
  return { parameters, codeReasons: CODE_REASONS };
}

export function checkRecipients(recipients: readonly MailRecipient[]): void {
  if (recipients.length === 0) {
    throw keyFault(
      { key: 'mladr' },
      {
        en: 'a mail sending job needs a recipient',
        ja: 'メール送信ジョブには宛先が必要です',
      },
    );
  }
  const bad = recipients.find(({ address }) => !isMailAddress(address));
  if (bad === undefined) return;
  const shown = JSON.stringify(bad.address);
  throw keyFault(
    { key: 'mladr', value: bad.address },
    {
      en: `${shown} is not one address such as ops@example.com`,
      ja: `${shown} は ops@example.com 形式の 1 件のアドレスではありません`,
    },
  );
}
