import { languageOf, type Language, type Message } from '@yakan/core-model';

/** The reader's language. */
export function currentLanguage(env: NodeJS.ProcessEnv = process.env): Language {
  return languageOf(env);
}

export function say(message: Message): string {
  return message[currentLanguage()];
}
