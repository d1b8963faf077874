import { createInterface } from 'node:readline';
import { YakanError } from '@yakan/core-model';
import { say } from '../../../terminal/language.ts';
import { writeNote } from '../../../terminal/output.ts';

const PROMPT_ID = 'KAVS9900-Q';

// One reader for the whole command: a pipe may deliver the answers to later questions with the first.
let answers: AsyncIterator<string, undefined> | undefined;

/** Asks on standard error, and reads a line of standard input. Only `y` and `yes` agree. */
export async function confirmReplacing(name: string): Promise<boolean> {
  const { stdin } = process;
  // It was read to its end for the definition itself.
  if (!answers && stdin.readableEnded) throw unanswered(name);
  answers ??= createInterface({ input: stdin, terminal: false })[Symbol.asyncIterator]();
  const question = say({
    en: `${name} exists already. Replace it?`,
    ja: `${name} はすでに存在します。上書きしますか?`,
  });
  writeNote(`${PROMPT_ID} ${question} (y/n)${stdin.isTTY ? ' ' : '\n'}`);
  stdin.resume();
  const { value } = await answers.next();
  // A caller may keep its end of the pipe open until the command has ended.
  stdin.pause();
  if (value === undefined) throw unanswered(name);
  return /^y(es)?$/i.test(value.trim());
}

function unanswered(name: string): YakanError {
  return new YakanError(
    'unit-exists',
    {
      en: `${name} exists already, and standard input ended with no answer.`,
      ja: `${name} はすでに存在しますが、応答がないまま標準入力が終了しました。`,
    },
    { en: '-f replaces without asking.', ja: '確認せずに上書きするには -f を指定してください。' },
  );
}
