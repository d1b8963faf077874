import { splitUrls } from '@yakan/protocol/client/active-manager.ts';
import { absolutePath, setting, type Syntax, textThat } from '@yakan/system/settings/setting.ts';

export const managerUrl = textThat((text) => /^https?:\/\//.test(text) && URL.canParse(text), {
  en: 'a URL such as http://127.0.0.1:22252',
  ja: 'http://127.0.0.1:22252 形式の URL',
});

const managerUrls = textThat((text) => splitUrls(text).every((url) => managerUrl.parse(url) !== undefined), {
  en: 'a URL such as http://127.0.0.1:22252, or several separated by commas',
  ja: 'http://127.0.0.1:22252 形式の URL（複数ある場合はコンマ区切り）',
});

const token: Syntax<string> = {
  ...textThat((text) => /^[!-~]+$/.test(text), {
    en: 'printable ASCII without spaces',
    ja: '空白を含まない半角英数字と記号',
  }),
  secret: true,
};

const hostNames: Syntax<readonly string[]> = {
  parse(text) {
    const names = text.split(',').map((name) => name.trim().toLowerCase());
    return names.every((name) => /^[\w.-]+$/.test(name)) ? names : undefined;
  },
  expected: { en: 'host names separated by commas', ja: 'コンマで区切ったホスト名' },
};

export const COMMAND_SETTINGS = {
  url: setting('YAKAN_URL', undefined, managerUrls, {
    en: "The manager that commands use in place of the home's, or several, of which they use the active one. `yakan start`, `serve`, `stop` and `status` always act on the home.",
    ja: 'ホームのマネージャーの代わりにコマンドが接続するマネージャーです。複数指定すると実行系に接続します。`yakan start`、`serve`、`stop`、`status` は常にホームを対象にします。',
  }),
  token: setting('YAKAN_TOKEN', undefined, token, {
    en: "The token that commands present in place of the home's. `YAKAN_URL` requires it.",
    ja: 'ホームのトークンの代わりにコマンドが使うトークンです。`YAKAN_URL` を設定する場合は必須です。',
  }),
  caFile: setting('YAKAN_CA_FILE', undefined, absolutePath, {
    en: 'PEM certificates that commands and `yakan agent` trust for an `https` manager, in place of the public authorities.',
    ja: 'コマンドと `yakan agent` が `https` のマネージャーに接続するとき、公的な認証局の代わりに信頼する PEM 形式の証明書です。',
  }),
  logicalHosts: setting('YAKAN_LOGICAL_HOSTS', undefined, hostNames, {
    en: "Further names of this home's manager, for scripts that give a JP1 logical host in `-h` or `JP1_HOSTNAME`.",
    ja: 'このホームのマネージャーの別名です。`-h` や `JP1_HOSTNAME` で JP1 の論理ホスト名を指定するスクリプトのために設定します。',
  }),
};
