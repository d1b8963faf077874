import { decodeText, type MailReceptionJob, systemErrorCode, YakanError } from '@yakan/core-model';

export interface ReceivedMail {
  readonly sender: string;
  readonly subject: string;
  readonly body: string;
  readonly attachments: readonly {
    readonly name: string;
    readonly isText: boolean;
    readonly content: Buffer;
  }[];
}

export type MailFilter = Pick<MailReceptionJob, 'senders' | 'subjects' | 'bodies' | 'platform'>;

/** A whole mail, or only its header. A mail in HTML alone is given as its text. */
export async function parseMail(source: Buffer): Promise<ReceivedMail> {
  const { simpleParser } = await import('mailparser');
  const mail = await simpleParser(source, {
    skipTextToHtml: true,
    skipTextLinks: true,
    skipImageLinks: true,
  }).catch((error: unknown) => {
    // These are the parser's own limits.
    if (systemErrorCode(error) !== 'EMAXLEN') throw error;
    throw new YakanError('bad-file', {
      en: 'it has more than 1,000 parts, or a header of more than 1 MiB',
      ja: 'パートが 1,000 個を超えるか、ヘッダーが 1 MiB を超えています',
    });
  });
  // They are written one a line.
  const line = (text = ''): string => text.replace(/\p{Cc}+/gu, ' ');
  return {
    sender: line(mail.from?.value[0]?.address),
    subject: line(mail.subject),
    body: mail.text ?? '',
    attachments: mail.attachments.map(({ filename = '', contentType, content }) => ({
      name: filename,
      isText: contentType.startsWith('text/'),
      content,
    })),
  };
}

export function headerMatches({ senders, subjects }: MailFilter, { sender, subject }: ReceivedMail): boolean {
  return (
    anyHolds(senders, (wanted) => wanted.toLowerCase() === sender.toLowerCase()) &&
    anyHolds(subjects, (wanted) => subject.includes(wanted))
  );
}

/** On UNIX, JP1 searches attached texts as well. */
export function bodyMatches({ bodies, platform }: MailFilter, { body, attachments }: ReceivedMail): boolean {
  const attached = platform === 'unix' ? attachments.filter(({ isText }) => isText) : [];
  return anyHolds(
    bodies,
    (wanted) =>
      body.includes(wanted) || attached.some(({ content }) => decodeText(content).text.includes(wanted)),
  );
}

/** The lines of one key are alternatives, and a key that is absent holds. */
function anyHolds(lines: readonly string[], holds: (wanted: string) => boolean): boolean {
  return lines.length === 0 || lines.some(holds);
}
