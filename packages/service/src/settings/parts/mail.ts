import {
  isMailAddress,
  type MailProtocol,
  type MailServer,
  parseMailServer,
} from '@yakan/protocol/mail/mail-server.ts';
import { MAIL_SETTING_NAMES } from '@yakan/protocol/mail/mail-settings.ts';
import { absolutePath, setting, type Syntax, textThat } from '@yakan/system/settings/setting.ts';

function mailServer(protocol: MailProtocol): Syntax<MailServer> {
  const form = `${protocol}s://user:password@host:port`;
  return {
    parse: (text) => parseMailServer(text, protocol),
    expected: {
      en: `a URL such as ${form}, with special characters percent-encoded. ${protocol}:// may end in ?starttls=required or ?starttls=off`,
      ja: `${form} 形式の URL（記号はパーセントエンコード）。${protocol}:// には ?starttls=required または ?starttls=off を付けられます`,
    },
    secret: true,
  };
}

const mailAddress = textThat(isMailAddress, {
  en: 'an address such as batch@example.com',
  ja: 'batch@example.com 形式のメールアドレス',
});

export const MAIL_SETTINGS = {
  smtp: setting(MAIL_SETTING_NAMES.smtp, undefined, mailServer('smtp'), {
    en: 'The server through which mail is sent.',
    ja: 'メールを送信するサーバです。',
  }),
  from: setting(MAIL_SETTING_NAMES.from, undefined, mailAddress, {
    en: "The sender's address.",
    ja: '送信者のメールアドレスです。',
  }),
  imap: setting(MAIL_SETTING_NAMES.imap, undefined, mailServer('imap'), {
    en: 'The mailbox that mail reception monitoring jobs read. It is `INBOX` unless the URL ends in another name.',
    ja: 'メール受信監視ジョブが読むメールボックスです。URL の末尾に名前がなければ `INBOX` を使います。',
  }),
  mailCaFile: setting('YAKAN_MAIL_CA_FILE', undefined, absolutePath, {
    en: "A PEM file with the only authorities to trust for mail servers, in place of Node's.",
    ja: 'メールサーバへの接続で、Node 標準の認証局の代わりに信頼する PEM 形式の証明書です。',
  }),
};
