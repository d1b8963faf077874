import type { Language, Message } from '../../packages/core-model/src/index.ts';
import { settingTable } from '../../packages/service/src/settings/setting-table.ts';
import type { Setting } from '../../packages/system/src/settings/setting.ts';
import { code, page, prose, table } from './markdown.ts';

const WORDS = {
  title: { en: '# Settings', ja: '# 設定項目' },
  opening: {
    en: "Write a setting as `NAME=value` in the home's `config` file, or set it in the environment, which outranks the file. An empty value counts as none. The service reads its settings when it starts.",
    ja: '設定はホームの `config` ファイルに `名前=値` の形式で書くか、環境変数で指定します。両方にある場合は環境変数が優先され、空の値は省略したものとして扱います。サービスは起動時に設定を読み込みます。',
  },
  columns: { en: 'Setting,Default,Meaning,Values', ja: '設定項目,デフォルト,意味,指定できる値' },
  variables: {
    en: '`YAKAN_VAR_NAME` gives `$NAME$` its value in job definitions.',
    ja: '`YAKAN_VAR_NAME` は、ジョブの定義に書いた `$NAME$` の値になります。',
  },
  profiles: {
    en: 'With `_NAME` after them, `YAKAN_SMTP_URL`, `YAKAN_MAIL_FROM` and `YAKAN_IMAP_URL` set up the mail profile `NAME`.',
    ja: '`YAKAN_SMTP_URL`、`YAKAN_MAIL_FROM`、`YAKAN_IMAP_URL` の後ろに `_NAME` を付けると、メールのプロファイル `NAME` の設定になります。',
  },
} satisfies Record<string, Message>;

export function settingsPage(language: Language): string {
  const say = (message: Message): string => message[language];
  const rows = Object.values<Setting>(settingTable()).map(({ name, fallback, about, expected }) => [
    code(name),
    fallback === undefined ? '' : code([fallback].flat().join(',')),
    prose(say(about)),
    // Markdown would make links of the examples.
    prose(say(expected).replace(/\w+:\/\/[\w:@./]*|\w+@example\.com/g, code)),
  ]);
  const settings = table(say(WORDS.columns).split(','), rows);
  return page([say(WORDS.title), say(WORDS.opening), settings, say(WORDS.variables), say(WORDS.profiles)]);
}
