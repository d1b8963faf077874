import { statSync } from 'node:fs';
import { YakanError } from '@yakan/core-model';
import { writeWholeFile, writingTo } from '@yakan/system/files/whole-file.ts';
import { write } from '../../terminal/output.ts';

/** To the file, whole or not at all, or else to standard output. It never replaces one of its own sources. */
export async function writeResult(
  data: string | Uint8Array,
  output: string | undefined,
  sources: readonly string[],
): Promise<void> {
  if (output === undefined || output === '-') {
    write(data);
    return;
  }
  await writingTo(output, () => {
    const old = statSync(output, { throwIfNoEntry: false });
    const isOutput = (source: string): boolean => {
      const stats = statSync(source, { throwIfNoEntry: false });
      return old?.isFile() === true && stats?.dev === old.dev && stats.ino === old.ino;
    };
    if (sources.some(isOutput)) {
      throw new YakanError('bad-argument', {
        en: `${output} is the file being read. Give the output another name.`,
        ja: `${output} は読み込み元のファイルです。出力には別の名前を指定してください。`,
      });
    }
    writeWholeFile(output, data);
  });
}
