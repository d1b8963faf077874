import type { ActionFile } from '@yakan/events';
import { say } from '../terminal/language.ts';
import { printNote } from '../terminal/output.ts';
import { oneLine } from '../terminal/printable.ts';

export function printWarnings({ warnings }: Pick<ActionFile, 'warnings'>): void {
  for (const { file, line, message } of warnings)
    printNote(oneLine(`${file}:${line}: ${say({ en: 'warning', ja: '警告' })}: ${say(message)}`));
}
