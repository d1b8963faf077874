import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { YakanError } from '@yakan/core-model';
import { resolveHome } from '@yakan/service/home/home.ts';
import { defineCommand } from '../../arguments/declaration.ts';
import { requireOwnHost } from '../../arguments/own-host.ts';
import { MANAGER_HOST } from '../../arguments/shared-options.ts';
import { printWarnings } from '../../files/action-warnings.ts';
import { readTextFile } from '../../files/text-file.ts';

const FILE = 'actdef.conf';
const JP1_FOLDER = '/etc/opt/jp1cons/conf/action';

export default defineCommand({
  name: 'jcachange',
  group: 'im',
  summary: {
    en: 'Load the automated action definition file',
    ja: '自動アクション定義ファイルを読み込みます',
  },
  notes: [
    {
      en: `It reads ${FILE} from the home, or else from ${JP1_FOLDER}. Alerts and the actions of other files stay. If the file has a fault, nothing is loaded.`,
      ja: `ホーム、なければ ${JP1_FOLDER} の ${FILE} を読み込みます。アラートとほかのファイルのアクションは変わりません。ファイルに誤りがある場合は何も読み込みません。`,
    },
  ],
  options: {
    n: {
      about: {
        en: "Take the file's actions out of force until the next jcachange",
        ja: '次の jcachange まで、このファイルのアクションを休止します',
      },
    },
    h: MANAGER_HOST,
  },
  examples: [{ line: 'jcachange', about: { en: 'Apply an edited file', ja: '編集したファイルを反映' } }],
  async run({ options, client }) {
    requireOwnHost(options.h, '-h', process.env);
    const name = options.n ? FILE : findFile();
    const text = options.n ? 'DESC_VERSION=4' : (await readTextFile(name)).text;
    printWarnings(await client.call('actions/load', { files: [{ name, text }], keepOthers: true }));
  },
});

function findFile(): string {
  const places = [resolveHome(process.env).dir, JP1_FOLDER].map((folder) => join(folder, FILE));
  const found = places.find((file) => existsSync(file));
  if (found !== undefined) return found;
  throw new YakanError('bad-file', {
    en: `There is neither ${places.join(' nor ')}.`,
    ja: `${places.join(' も ')} もありません。`,
  });
}
