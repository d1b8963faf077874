import { resolveHome } from '@yakan/service/home/home.ts';
import { checkReadable } from '@yakan/service/home/prepare-home.ts';
import { readSettings, writtenSettings } from '@yakan/service/settings/settings.ts';
import { defineCommand } from '../../arguments/declaration.ts';
import { printLines } from '../../terminal/output.ts';
import { parametersOf } from '../processes/jp1-parameters.ts';
import { checkHost, HOST_OPTION } from '../processes/product-options.ts';

export default defineCommand({
  name: 'jbsgetcnf',
  group: 'base',
  summary: { en: "Print the home's settings", ja: 'ホームの設定を出力します' },
  notes: [
    {
      en: "It prints the parameters of jajs_config, and the home's config file with its secrets and variables hidden. This is a record to read. `yakan backup` makes what can be restored.",
      ja: 'jajs_config のパラメーターと、ホームの config ファイルの内容（機密の値と変数の値は伏せます）を出力します。確認用の記録です。リストアできるバックアップは `yakan backup` で取得します。',
    },
  ],
  options: HOST_OPTION,
  failureExitCode: () => 255,
  examples: [
    {
      line: 'jbsgetcnf > settings.txt',
      about: { en: 'Keep a record of the settings', ja: '設定の記録を保存' },
    },
  ],
  run({ options }) {
    checkHost(options.h);
    const home = resolveHome(process.env);
    checkReadable(home);
    const settings = readSettings(home, process.env);
    const host = options.h ?? 'JP1_DEFAULT';
    const parameters = parametersOf(settings).map(([name, value]) => line(name, value));
    printLines([
      ...settings.services.flatMap((service) => [`[${host}\\JP1AJSMANAGER\\${service}]`, ...parameters, '']),
      `[${host}\\YAKAN]`,
      ...writtenSettings(home).map(({ name, text, isSecret }) => line(name, isSecret ? '********' : text)),
    ]);
    return Promise.resolve();
  },
});

function line(name: string, value: string): string {
  return `"${name}"=${/^dword:\w+$/.test(value) ? value : JSON.stringify(value)}`;
}
