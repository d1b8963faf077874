import type { MailSettings } from '@yakan/protocol/mail/mail-settings.ts';
import { MAIL_SETTINGS } from './parts/mail.ts';
import { readPemFile } from './pem-file.ts';
import type { Settings } from './settings.ts';

/** For the manager and for an agent alike. */
export function mailSettings({ smtp, from, imap, mailProfiles, mailCaFile }: Settings): MailSettings {
  const ca = mailCaFile && readPemFile(mailCaFile, MAIL_SETTINGS.mailCaFile.name);
  return { smtp, from, imap, profiles: mailProfiles, ca };
}
