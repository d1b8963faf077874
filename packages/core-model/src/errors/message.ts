export type Language = 'en' | 'ja';

/** Words for people, in both languages: the reader's `LANG` is known only when they are printed. */
export type Message = Readonly<Record<Language, string>>;

/** Text that has no translation, such as an error of the operating system. */
export function verbatim(text: string): Message {
  return { en: text, ja: text };
}

/** Equal for messages that a reader could not tell apart, so that one is not said or stored twice. */
export function messageKey({ en, ja }: Message): string {
  return `${en}\0${ja}`;
}

export function sameMessage(a: Message, b: Message | undefined): boolean {
  return b !== undefined && messageKey(a) === messageKey(b);
}

export function joinMessages(messages: readonly Message[], separator: Message): Message {
  return {
    en: messages.map((message) => message.en).join(separator.en),
    ja: messages.map((message) => message.ja).join(separator.ja),
  };
}

/** The language of a locale. As in POSIX, the first of these variables that is not empty decides. */
export function languageOf(env: Readonly<Record<string, string | undefined>>): Language {
  const locale = [env.LC_ALL, env.LC_MESSAGES, env.LANG].find(Boolean) ?? '';
  return /^ja(panese)?([_.@-]|$)/i.test(locale) ? 'ja' : 'en';
}
