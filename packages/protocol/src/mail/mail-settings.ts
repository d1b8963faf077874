import { YakanError } from '@yakan/core-model';
import type { MailServer } from './mail-server.ts';

export interface MailAccount {
  readonly smtp?: MailServer | undefined;
  readonly from?: string | undefined;
  readonly imap?: MailServer | undefined;
}

/** Holds passwords: it goes into no log, environment or argument list. */
export interface MailSettings extends MailAccount {
  /** By `mailProfileKey`. What a profile leaves out is as without one. */
  readonly profiles?: Readonly<Record<string, MailAccount>>;
  /** PEM: the only authorities to trust, if not Node's own. */
  readonly ca?: string | undefined;
}

export const MAIL_SETTING_NAMES = {
  smtp: 'YAKAN_SMTP_URL',
  from: 'YAKAN_MAIL_FROM',
  imap: 'YAKAN_IMAP_URL',
} as const;

/** What follows the name of a setting for this profile: `Night batch` has `YAKAN_SMTP_URL_NIGHT_BATCH`. */
export function mailProfileKey(profile: string): string {
  return profile.toUpperCase().replace(/[^\p{L}\p{N}]/gu, '_');
}

/** Whether this variable may hold a password of a mail server. */
export function isMailSecret(name: string): boolean {
  return name.startsWith(MAIL_SETTING_NAMES.smtp) || name.startsWith(MAIL_SETTING_NAMES.imap);
}

/**
 * Definitions from Windows all name a profile, such as `Outlook`. While none is set up, every name
 * means the one account; after that, an unknown name is a mistake.
 */
export function mailSetting<Key extends keyof MailAccount>(
  settings: MailSettings,
  key: Key,
  profile?: string,
): NonNullable<MailAccount[Key]> {
  const { profiles = {} } = settings;
  const profileKey = profile && Object.keys(profiles).length > 0 ? mailProfileKey(profile) : undefined;
  const account: MailAccount | undefined = profileKey === undefined ? settings : profiles[profileKey];
  const fallback: MailAccount = settings;
  const value = account && (account[key] ?? fallback[key]);
  if (value !== undefined) return value;
  const name = `${MAIL_SETTING_NAMES[key]}${profileKey === undefined ? '' : `_${profileKey}`}`;
  throw new YakanError(
    'bad-setting',
    {
      en: `Mail needs the setting ${name}, which is not set.`,
      ja: `メールに必要な ${name} が設定されていません。`,
    },
    {
      en: 'Set it in the config file of the home, and restart Yakan there.',
      ja: 'ホームの config ファイルに設定し、Yakan を再起動してください。',
    },
  );
}

/** Options of nodemailer's `createTransport`. They survive JSON. */
export interface SmtpOptions {
  readonly host: string;
  readonly port: number;
  readonly secure: boolean;
  readonly requireTLS: boolean;
  readonly ignoreTLS: boolean;
  readonly auth: MailServer['login'];
  readonly tls: { readonly ca: string | undefined };
  readonly connectionTimeout: number;
  readonly disableFileAccess: true;
  readonly disableUrlAccess: true;
}

const CONNECT_LIMIT_MS = 30_000;

/** How to send mail. Throws if a setting for it is missing. */
export function mailSender(
  settings: MailSettings,
  profile?: string,
): { transport: SmtpOptions; from: string } {
  const { host, port, tls, login } = mailSetting(settings, 'smtp', profile);
  return {
    from: mailSetting(settings, 'from', profile),
    transport: {
      host,
      port,
      secure: tls === 'implicit',
      requireTLS: tls === 'required',
      ignoreTLS: tls === 'off',
      auth: login,
      tls: { ca: settings.ca },
      connectionTimeout: CONNECT_LIMIT_MS,
      disableFileAccess: true,
      disableUrlAccess: true,
    },
  };
}
