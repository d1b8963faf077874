import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { type Message, splitLines, YakanError } from '@yakan/core-model';
import { readTextFile } from '../../files/text-file.ts';
import { say } from '../../terminal/language.ts';

interface Secret {
  readonly name: Message;
  /** A typing error would go unnoticed, so it is asked for twice. */
  readonly isNew?: boolean;
}

export const PASSWORD: Secret = { name: { en: 'password', ja: 'パスワード' } };
export const PRESENT_PASSWORD: Secret = { name: { en: 'present password', ja: '現在のパスワード' } };
export const NEW_PASSWORD: Secret = { name: { en: 'new password', ja: '新しいパスワード' }, isNew: true };

const LIMIT_BYTES = 16 * 1024;

/** Secrets never come as arguments, which other users can see: each is a line of the input, or typed unseen. */
export async function readSecrets(
  secrets: readonly Secret[],
  fromInput = false,
  option = '--password-stdin',
): Promise<string[]> {
  if (fromInput) return readLines(secrets);
  if (process.stdin.isTTY) return ask(secrets);
  throw new YakanError(
    'bad-argument',
    {
      en: 'There is no terminal to ask on.',
      ja: '入力する端末がありません。',
    },
    {
      en: `Give ${option}, and pass it on standard input.`,
      ja: `${option} を指定し、標準入力から渡してください。`,
    },
  );
}

async function readLines(secrets: readonly Secret[]): Promise<string[]> {
  const lines = splitLines((await readTextFile('-', undefined, LIMIT_BYTES)).text);
  if (lines.length === secrets.length && !lines.includes('')) return lines;
  const names = (language: keyof Message): string[] => secrets.map(({ name }) => name[language]);
  throw new YakanError('bad-argument', {
    en: `Standard input must hold ${names('en')
      .map((name) => `a line of text with the ${name}`)
      .join(', then ')}, and nothing else.`,
    ja: `標準入力には、${names('ja').join('、')}だけを 1 行に 1 つ渡してください。`,
  });
}

async function ask(secrets: readonly Secret[]): Promise<string[]> {
  const unseen = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: unseen, terminal: true, historySize: 0 });
  const typed: AsyncIterator<string, undefined> = terminal[Symbol.asyncIterator]();
  const prompt = async (text: Message): Promise<string> => {
    process.stderr.write(`${say(text).replace(/^./, (first) => first.toUpperCase())}: `);
    const { value } = await typed.next();
    process.stderr.write('\n');
    if (value) return value;
    throw new YakanError('bad-argument', { en: 'Nothing was entered.', ja: '入力がありません。' });
  };
  try {
    const answers: string[] = [];
    for (const { name, isNew } of secrets) {
      const answer = await prompt(name);
      if (isNew && answer !== (await prompt({ en: 'once more', ja: 'もう一度' })))
        throw new YakanError('bad-argument', { en: 'The two differ.', ja: '2 回の入力が一致しません。' });
      answers.push(answer);
    }
    return answers;
  } finally {
    terminal.close();
  }
}
