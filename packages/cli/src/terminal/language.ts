import type { Language, Message } from '@yakan/core-model';

/** The reader's language. As in POSIX, the first of these variables that is not empty decides. */
export function currentLanguage(env: NodeJS.ProcessEnv = process.env): Language {
  const locale = [env.LC_ALL, env.LC_MESSAGES, env.LANG].find(Boolean) ?? '';
  return /^ja(panese)?([_.@-]|$)/i.test(locale) ? 'ja' : 'en';
}

export function say(message: Message): string {
  return message[currentLanguage()];
}
