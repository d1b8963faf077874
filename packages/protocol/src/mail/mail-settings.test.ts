import { parseMailServer } from './mail-server.ts';
import { mailSetting } from './mail-settings.ts';

describe('the URL of a mail server', () => {
  it.each([
    ['smtp://relay', { host: 'relay', port: 25, tls: 'if-offered' }],
    ['smtp://[::1]:2525/?starttls=required', { host: '::1', port: 2525, tls: 'required' }],
    [
      'smtp://a%40b:p%2F@h:587',
      { host: 'h', port: 587, tls: 'required', login: { user: 'a@b', pass: 'p/' } },
    ],
    ['smtps://h', { host: 'h', port: 465, tls: 'implicit' }],
    [
      'imaps://a:p@h/受注/東京',
      { host: 'h', port: 993, tls: 'implicit', login: { user: 'a', pass: 'p' }, mailbox: '受注/東京' },
    ],
    ['imap://a:p@h?starttls=off', { host: 'h', port: 143, tls: 'off', login: { user: 'a', pass: 'p' } }],
  ])('%s', (url, server) => {
    expect(parseMailServer(url, url.startsWith('smtp') ? 'smtp' : 'imap')).toEqual(server);
  });

  it.each([
    'relay',
    'imap://a:p@h',
    'smtp://a@h',
    'smtp://a:%zz@h',
    'smtp://h/x',
    'smtp://h?tls=no',
    'smtps://h?starttls=off',
  ])('is not %s for SMTP', (url) => expect(parseMailServer(url, 'smtp')).toBeUndefined());
});

describe('a mail profile', () => {
  it('means the one account while none is set up', () => {
    expect(mailSetting({ from: 'a' }, 'from', 'Outlook')).toBe('a');
  });

  it('must be known once one is, and inherits what it leaves out', () => {
    const settings = { from: 'a', profiles: { NIGHT_BATCH: { from: 'b' }, 経理: {} } };
    expect([undefined, 'Night batch', '経理'].map((name) => mailSetting(settings, 'from', name))).toEqual([
      'a',
      'b',
      'a',
    ]);
    expect(() => mailSetting(settings, 'from', 'Outlook')).toThrow('YAKAN_MAIL_FROM_OUTLOOK');
  });
});
