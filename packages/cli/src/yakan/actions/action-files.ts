import { type TextEncoding, YakanError } from '@yakan/core-model';
import { convertRules, faultsError, parseActionFile } from '@yakan/events';
import { oneLine } from '@yakan/system/text/one-line.ts';
import { printWarnings } from '../../files/action-warnings.ts';
import { readTextFile } from '../../files/text-file.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines, printNote } from '../../terminal/output.ts';

export interface FileOptions {
  readonly encoding?: TextEncoding;
  readonly json?: true;
}

export async function check(names: readonly string[], { encoding, json }: FileOptions): Promise<void> {
  const texts = await Promise.all(names.map((name) => readTextFile(name, encoding)));
  const files = texts.map(({ file, text }) => parseActionFile(file, text));
  const faults = files.flatMap((file) => file.faults);
  const actions = files.reduce((count, file) => count + ('rules' in file ? file.rules.length : 0), 0);
  files.forEach(printWarnings);
  if (json) {
    printJson({ actions, diagnostics: faults.map((fault) => ({ ...fault, message: say(fault.message) })) });
    if (faults.length > 0) process.exitCode = 1;
  } else if (faults.length > 0) throw faultsError(faults);
  else
    printLines([
      say({ en: `No faults. Actions: ${actions}.`, ja: `誤りはありません（アクション ${actions} 件）。` }),
    ]);
}

export async function convert(name: string, { encoding }: FileOptions): Promise<void> {
  const file = parseActionFile(name, (await readTextFile(name, encoding)).text);
  if (file.kind !== 'automated') {
    throw new YakanError('bad-file', {
      en: `${name} is not an automated action definition file.`,
      ja: `${name} は自動アクション定義ファイルではありません。`,
    });
  }
  if (file.faults.length > 0) throw faultsError(file.faults);
  const conversion = convertRules(file.rules);
  printJson(conversion.file);
  for (const loss of conversion.losses)
    printNote(oneLine(`${name}:${loss.line}: ${loss.name}: ${say(loss.message)}`));
}
