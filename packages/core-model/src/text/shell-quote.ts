import { YakanError } from '../errors/yakan-error.ts';

/** One word of a POSIX shell that stands for exactly this text. */
export function shellQuote(text: string): string {
  if (text.includes('\0')) {
    const shown = JSON.stringify(text.slice(0, 80));
    throw new YakanError('bad-argument', {
      en: `A NUL character cannot be passed to a process: ${shown}`,
      ja: `NUL 文字はプロセスに渡せません: ${shown}`,
    });
  }
  return `'${text.replaceAll("'", "'\\''")}'`;
}

export function shellWords(words: readonly string[]): string {
  return words.map(shellQuote).join(' ');
}
