import { asYakanError, joinMessages, type Message, type YakanError } from '@yakan/core-model';
import { fullDatabaseDisk } from '@yakan/service/home/database-disk.ts';
import { resolveHome } from '@yakan/service/home/home.ts';
import { coloursFor } from './colours.ts';
import { say } from './language.ts';
import { printNote } from './output.ts';

/** Prints the message after its label, which is a message ID for the classic commands, and then the hint. */
export function printFailure(error: unknown, label = say({ en: 'error:', ja: 'エラー:' })): void {
  const failure = asYakanError(error);
  const { text } = failure;
  const hint = fullDiskHint(failure) ?? failure.hint;
  const { red, cyan } = coloursFor(process.stderr);
  printNote(`${red(label)} ${say(text)}`);
  if (hint) printNote(`${cyan(say({ en: 'hint:', ja: 'ヒント:' }))} ${say(hint)}`);
}

/** A server that has stopped for want of room cannot say so itself. */
function fullDiskHint({ code }: YakanError): Message | undefined {
  const isOutage = code === 'database-unavailable' || code === 'not-running';
  const full = isOutage ? fullDatabaseDisk(resolveHome(process.env), 'little') : undefined;
  return full?.hint && joinMessages([full.text, full.hint], { en: ' ', ja: '' });
}

export function helpHint(command: string): Message {
  return {
    en: `Run \`${command} --help\` for the usage.`,
    ja: `使い方は \`${command} --help\` で確認できます。`,
  };
}
