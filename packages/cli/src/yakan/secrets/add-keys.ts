import type { Message } from '@yakan/core-model';
import { addKeysToHome } from '@yakan/service/secrets/add-key-file.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines } from '../../terminal/output.ts';

export function addKeyFile(file: string, json = false): void {
  const added = addKeysToHome(file);
  const { file: own, keys: ids, opened, locked } = added;
  if (json) return printJson(added);
  const lines: Message[] = [
    { en: `${own} holds the keys ${ids.join(', ')}.`, ja: `${own} にある鍵: ${ids.join(', ')}` },
  ];
  if (opened.length > 0) {
    lines.push({
      en: `Decrypted: ${opened.join(', ')}. The service reads these when it starts.`,
      ja: `復号しました: ${opened.join(', ')}。サービスの起動時に読み込まれます。`,
    });
  }
  if (locked.length > 0) {
    lines.push({
      en: `Still encrypted, with another key: ${locked.join(', ')}.`,
      ja: `別の鍵で暗号化されたままです: ${locked.join(', ')}`,
    });
  }
  printLines(lines.map(say));
}
