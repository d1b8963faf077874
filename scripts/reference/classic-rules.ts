/** The part of the reference that no declaration holds: what is the same in every classic command. */
export const CLASSIC_RULES = `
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
`.trim();
