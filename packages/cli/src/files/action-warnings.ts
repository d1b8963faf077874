import type { ActionFile } from '@yakan/events';
import { oneLine } from '@yakan/system/text/one-line.ts';
import { say } from '../terminal/language.ts';
import { printNote } from '../terminal/output.ts';

export function printWarnings({ warnings }: Pick<ActionFile, 'warnings'>): void {
  for (const { file, line, message } of warnings)
    printNote(oneLine(`${file}:${line}: ${say({ en: 'warning', ja: '警告' })}: ${say(message)}`));
}
