import { createReadStream } from 'node:fs';
import { systemErrorCode, withCause, YakanError } from '@yakan/core-model';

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
  const files = `${file.replace(/\/+$/, '')}/*`;
  return new YakanError(
    'bad-file',
    withCause({ en: `Cannot read ${file}`, ja: `${file} を読み込めません` }, error),
    systemErrorCode(error) === 'EISDIR'
      ? {
          en: `Name the files in it, as in ${files}`,
          ja: `${files} のように、中のファイルを指定してください。`,
        }
      : undefined,
  );
}
