import type { Message } from '../../packages/core-model/src/index.ts';

const ENGLISH = `
### Options

| Rule | Example |
| --- | --- |
| Options come first. From the first operand on, or after \`--\`, every word is an operand. | \`ajsname -R /grp\` |
| One-letter flags cluster, and the last letter may take a value. | \`-RN\`, \`-RF AJSROOT2\` |
| A value may be glued to its option. | \`-g2\`, \`-f"%J %S"\` |
| Multi-letter options are matched first and never cluster. | \`-xw\`, \`-rid\` |
| The word after an option that takes a value is that value, even with a leading dash. | \`-b -3\` |
| A list goes on in the next word after a comma. | \`-yy 1, w\` |
| A date is \`[[year/]month/]day\`, in 1994-2099. A missing year or month is the current one. | \`2027/5/1\`, \`5/1\` |
| A time is \`hour[:minute]\`, up to 47:59. | \`25:30\` |

Where JP1's behaviour is not documented, Yakan refuses: an option's value given twice, and \`-T\` with \`-J\` or \`-G\`.

### Encodings

Commands read and write UTF-8. In a Shift_JIS or EUC-JP locale (the first of \`LC_ALL\`, \`LC_CTYPE\` and \`LANG\` that is set, such as \`ja_JP.SJIS\` or \`ja_JP.eucJP\`), the classic commands print in that encoding, and on Linux read in it each argument that is not valid UTF-8. A result with a character that the encoding lacks is an error. JSON, environment variables, names of files and the files that commands write are UTF-8 in every locale.

### Unit names

A unit is named \`[[host:][service]:]name[:@ID]\`. With several operands, each failure is reported and the rest are still processed.

| Part | Meaning |
| --- | --- |
| \`host\` | Must be the host of the manager in use, as must \`JP1_HOSTNAME\` and \`AJSMANAGERHOST\` unless they are empty. To reach another host, set \`YAKAN_URL\` and \`YAKAN_TOKEN\`. To keep a logical host's name, list it in \`YAKAN_LOGICAL_HOSTS\`. |
| \`service\` | The scheduler service. It outranks \`-F\`, which outranks \`AJSCONF\`. |
| \`name\` | Relative to \`AJSPATH\`, or to \`/\`, unless it starts with \`/\`. Its last part may have the wildcards \`*\`, \`?\` and \`[...]\`. An empty name is refused. |
| \`@ID\` | One generation, such as \`@A101\`, in the commands that work on generations. Not together with \`-B\`. |

A command acts under the name in \`JP1_USERNAME\`, or else that of the OS user.
`;

const JAPANESE = `
### オプション

| 規則 | 例 |
| --- | --- |
| オプションは先に書きます。最初のオペランド以降と \`--\` のあとは、すべてオペランドになります。 | \`ajsname -R /grp\` |
| 1 文字のフラグは続けて書けます。最後の文字には値を付けられます。 | \`-RN\`、\`-RF AJSROOT2\` |
| 値はオプションの直後に、空白なしで書けます。 | \`-g2\`、\`-f"%J %S"\` |
| 2 文字以上のオプションは先に照合されます。ほかのフラグと続けては書けません。 | \`-xw\`、\`-rid\` |
| 値を取るオプションの次の語は、ハイフンで始まっていてもその値になります。 | \`-b -3\` |
| コンマで終わるリストは、次の語に続きます。 | \`-yy 1, w\` |
| 日付は \`[[year/]month/]day\` の形式で、1994〜2099 年です。年や月を省略すると、現在の年や月になります。 | \`2027/5/1\`、\`5/1\` |
| 時刻は \`hour[:minute]\` の形式で、47:59 までです。 | \`25:30\` |

JP1 の動作が公開されていない指定は、エラーになります。同じオプションの値を 2 回指定した場合と、\`-T\` を \`-J\` または \`-G\` と併用した場合です。

### 文字コード

コマンドの入出力は UTF-8 です。Shift_JIS または EUC-JP のロケール（\`LC_ALL\`、\`LC_CTYPE\`、\`LANG\` のうち最初に設定されているものが \`ja_JP.SJIS\` や \`ja_JP.eucJP\` など）では、互換コマンドはその文字コードで出力します。Linux では、UTF-8 として正しくない引数もその文字コードで読みます。その文字コードにない文字が結果に含まれる場合はエラーになります。JSON、環境変数、ファイル名、コマンドが書き出すファイルは、どのロケールでも UTF-8 です。

### ユニット名

ユニットは \`[[host:][service]:]name[:@ID]\` の形式で指定します。オペランドが複数ある場合は、失敗したものを報告して、残りの処理を続けます。

| 部分 | 意味 |
| --- | --- |
| \`host\` | 接続先のマネージャーのホストでなければなりません。\`JP1_HOSTNAME\` と \`AJSMANAGERHOST\` も、空でなければ同様です。別のホストに接続するには、\`YAKAN_URL\` と \`YAKAN_TOKEN\` を設定します。論理ホスト名を使い続けるには、\`YAKAN_LOGICAL_HOSTS\` に列挙します。 |
| \`service\` | スケジューラーサービスです。この指定、\`-F\`、\`AJSCONF\` の順に優先されます。 |
| \`name\` | \`/\` で始まらない名前は、\`AJSPATH\`（なければ \`/\`）からの相対名です。最後の部分には、ワイルドカード \`*\`、\`?\`、\`[...]\` を使えます。空の名前はエラーになります。 |
| \`@ID\` | 世代を扱うコマンドで、\`@A101\` のように 1 つの世代を指定します。\`-B\` とは併用できません。 |

コマンドは、\`JP1_USERNAME\` の名前（なければ OS ユーザーの名前）で実行されます。
`;

/** The part of the reference that no declaration holds: what is the same in every classic command. */
export const CLASSIC_RULES: Message = { en: ENGLISH.trim(), ja: JAPANESE.trim() };
