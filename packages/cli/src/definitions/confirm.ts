import { createInterface } from 'node:readline';
import { YakanError } from '@yakan/core-model';
import { say } from '../terminal/language.ts';

const PROMPT_ID = 'KAVS9900-Q';

/** Asks about each name on standard error, and gives those answered with `y`. A program may answer through a pipe. */
export async function confirmReplacing(names: readonly string[]): Promise<Set<string>> {
  const agreed = new Set<string>();
  if (names.length === 0) return agreed;
  // It may have been read to its end for the definition itself, and would never close again.
  if (process.stdin.readableEnded) throw unanswered(names.join(', '));
  const input = createInterface({ input: process.stdin, terminal: false });
  const answers = input[Symbol.asyncIterator]();
  try {
    for (const name of names) {
      const question = say({
        en: `${name} exists already. Replace it?`,
        ja: `${name} はすでに存在します。上書きしますか?`,
      });
      process.stderr.write(`${PROMPT_ID} ${question} (y/n)${process.stdin.isTTY ? ' ' : '\n'}`);
      const answer = await answers.next();
      if (answer.done) throw unanswered(name);
      if (/^y(es)?$/i.test(answer.value.trim())) agreed.add(name);
    }
  } finally {
    input.close();
  }
  return agreed;
}

function unanswered(name: string): YakanError {
  return new YakanError(
    'unit-exists',
    {
      en: `Standard input ended with no answer for ${name}. Nothing was changed.`,
      ja: `${name} への応答がないまま標準入力が終了しました。何も変更していません。`,
    },
    { en: '-f replaces without asking.', ja: '確認せずに上書きするには -f を指定してください。' },
  );
}
