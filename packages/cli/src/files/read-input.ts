import { createReadStream } from 'node:fs';
import { errorText, type Message, systemErrorCode, verbatim, YakanError } from '@yakan/core-model';

const CAUSES: Readonly<Record<string, Message>> = {
  ENOENT: { en: 'There is no such file.', ja: 'ファイルがありません。' },
  EACCES: { en: 'You have no permission to read it.', ja: '読み取り権限がありません。' },
  EISDIR: { en: 'It is a folder, not a file.', ja: 'ファイルではなくフォルダーです。' },
};

/** The bytes of a user's file, or of standard input for `-`. Reading stops once they exceed the limit. */
export async function readInput(file: string, limitBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    const stream: AsyncIterable<Buffer> = file === '-' ? process.stdin : createReadStream(file);
    for await (const chunk of stream) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > limitBytes) break;
    }
  } catch (error) {
    throw cannotRead(file, error);
  }
  return Buffer.concat(chunks);
}

export function cannotRead(file: string, error: unknown): YakanError {
  const code = systemErrorCode(error) ?? '';
  const { en, ja } = CAUSES[code] ?? verbatim(errorText(error));
  const files = `${file.replace(/\/+$/, '')}/*`;
  return new YakanError(
    'bad-file',
    { en: `Cannot read ${file}. ${en}`, ja: `${file} を読み込めません。${ja}` },
    code === 'EISDIR'
      ? {
          en: `Name the files in it, as in ${files}`,
          ja: `${files} のように、中のファイルを指定してください。`,
        }
      : undefined,
  );
}
