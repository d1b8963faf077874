import { existsSync } from 'node:fs';
import { YakanError } from '@yakan/core-model';
import { resolveHome } from '@yakan/service/home/home.ts';
import { prepareHome } from '@yakan/service/home/prepare-home.ts';
import { configWith, readSettings } from '@yakan/service/settings/settings.ts';
import { replaceFile } from '@yakan/system/files/state-files.ts';
import { writeWholeFile, writingTo } from '@yakan/system/files/whole-file.ts';
import { defineCommand } from '../../arguments/declaration.ts';
import { requireThisHost } from '../../arguments/own-host.ts';
import { matching } from '../../arguments/values.ts';
import { PARAMETER_NAMES, settingFor } from '../processes/jp1-parameters.ts';

const KEY = /^\[([^\\\]]+)\\([^\]]+)\]$/;

export default defineCommand({
  name: 'jajs_config',
  group: 'services',
  summary: {
    en: "Set those of JP1's environment setting parameters that Yakan has",
    ja: 'JP1 の環境設定パラメーターのうち、Yakan にあるものを設定します',
  },
  notes: [
    {
      en: `They are ${PARAMETER_NAMES}. Any other is refused. They go to the home's config file, and hold for all its scheduler services from the next start.`,
      ja: `対象は ${PARAMETER_NAMES} です。それ以外はエラーになります。設定はホームの config ファイルに書き込まれ、次回の起動からすべてのスケジューラーサービスに適用されます。`,
    },
  ],
  options: {
    k: {
      required: true,
      value: matching('key', KEY, {
        en: String.raw`a definition key such as [JP1_DEFAULT\JP1AJSMANAGER\AJSROOT1]`,
        ja: String.raw`[JP1_DEFAULT\JP1AJSMANAGER\AJSROOT1] などの定義キー`,
      }),
      about: { en: 'The definition key', ja: '定義キー' },
    },
  },
  operands: {
    name: 'NAME=value',
    kind: 'text',
    count: 'one-or-more',
    about: { en: 'A parameter and its value', ja: '環境設定パラメーターとその値' },
  },
  examples: [
    {
      line: String.raw`jajs_config -k '[JP1_DEFAULT\JP1AJSMANAGER\AJSROOT1]' EXECDEFER=twoday`,
      about: { en: 'Let a waiting jobnet start for two days', ja: '打ち切り時間のデフォルトを 2 日に変更' },
    },
  ],
  async run({ options, operands, warn }) {
    const [, host, path = ''] = KEY.exec(options.k) ?? [];
    if (host !== 'JP1_DEFAULT') requireThisHost(host, '-k', process.env);
    const home = resolveHome(process.env);
    const { services } = readSettings(home, process.env);
    const service = /^JP1AJSMANAGER\\([^\\]+)/.exec(path)?.[1];
    if (service !== undefined && !services.some((name) => name === service)) throw noSuchService(service);
    const changes = new Map(operands.map(settingFor).filter((change) => change !== undefined));
    if (changes.size === 0) return;

    prepareHome(home);
    const write = existsSync(home.configFile) ? writeWholeFile : replaceFile;
    await writingTo(home.configFile, () => write(home.configFile, configWith(home, changes)));
    if (service !== undefined && services.length > 1) {
      warn({
        en: `This holds for all of ${services.join(', ')}, not only for ${service}.`,
        ja: `この設定は ${service} だけでなく、${services.join('、')} のすべてに適用されます。`,
      });
    }
    for (const name of [...changes.keys()].filter((each) => process.env[each])) {
      warn({
        en: `The environment variable ${name} outranks the config file.`,
        ja: `環境変数 ${name} が config ファイルより優先されます。`,
      });
    }
  },
});

function noSuchService(name: string): YakanError {
  return new YakanError('service-not-found', {
    en: `The key names the scheduler service ${name}, which YAKAN_SERVICES does not list.`,
    ja: `定義キーのスケジューラーサービス ${name} は YAKAN_SERVICES にありません。`,
  });
}
