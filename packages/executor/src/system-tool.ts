import { existsSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { YakanError } from '@yakan/core-model';

/** The full path of a standard program, so that no job's PATH decides which one runs. */
export function systemTool(name: string): string {
  const folders = ['/usr/bin', '/bin', '/usr/sbin', ...(process.env.PATH?.split(delimiter) ?? [])];
  const path = folders.map((folder) => resolve(folder, name)).find((candidate) => existsSync(candidate));
  if (path !== undefined) return path;
  throw new YakanError(
    'bad-setting',
    {
      en: `The agent needs the program ${name}, which is not installed.`,
      ja: `エージェントに必要なプログラム ${name} がインストールされていません。`,
    },
    {
      en: 'Install the util-linux and coreutils packages.',
      ja: 'util-linux と coreutils パッケージをインストールしてください。',
    },
  );
}
