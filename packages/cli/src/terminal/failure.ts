import { errorText, type Message, YakanError } from '@yakan/core-model';
import { coloursFor } from './colours.ts';
import { say } from './language.ts';
import { printNote } from './output.ts';

/** Whatever was thrown, as something that can be shown to a user. */
export function asYakanError(error: unknown): YakanError {
  if (error instanceof YakanError) return error;
  return new YakanError('internal', {
    en: `An unexpected error occurred: ${errorText(error)}`,
    ja: `予期しないエラーが発生しました: ${errorText(error)}`,
  });
}

/** Prints the message after its label, which is a message ID for the classic commands, and then the hint. */
export function printFailure(error: unknown, label = say({ en: 'error:', ja: 'エラー:' })): void {
  const { text, hint } = asYakanError(error);
  const { red, cyan } = coloursFor(process.stderr);
  printNote(`${red(label)} ${say(text)}`);
  if (hint) printNote(`${cyan(say({ en: 'hint:', ja: 'ヒント:' }))} ${say(hint)}`);
}

export function helpHint(command: string): Message {
  return {
    en: `Run \`${command} --help\` for the usage.`,
    ja: `使い方は \`${command} --help\` で確認できます。`,
  };
}
