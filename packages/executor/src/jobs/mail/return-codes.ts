import type { CodeReason } from '../built-in.ts';

/** The codes are Yakan's own. 1 is left to Node, for a fault that nobody foresaw. */
export const FAULTS = {
  file: {
    code: 2,
    reason: {
      en: 'the mail was not sent: a file cannot be used',
      ja: 'ファイルを使用できないため、メールを送信していません',
    },
  },
  connection: {
    code: 3,
    reason: { en: 'the connection to the mail server failed', ja: 'メールサーバーとの通信に失敗しました' },
  },
  login: {
    code: 4,
    reason: { en: 'the mail server refused the login', ja: 'メールサーバーがログインを拒否しました' },
  },
  refused: {
    code: 5,
    reason: { en: 'the mail server refused the mail', ja: 'メールサーバーがメールを拒否しました' },
  },
  partly: {
    code: 6,
    reason: {
      en: 'the mail was sent, but the server refused some of its recipients',
      ja: 'メールを送信しましたが、一部の宛先をサーバーが拒否しました',
    },
  },
} as const;

export const CODE_REASONS: readonly CodeReason[] = Object.values(FAULTS);
