import { badLine, type TextFile } from '@yakan/core-model';
import { irreversiblePair, type MappingRule } from '@yakan/definition-parser';
import { contentLines, type FileLine, quoted } from '@yakan/definition-tools/csv/file-lines.ts';

export type FileRule = MappingRule & Pick<FileLine, 'file' | 'line'>;

const KINDS = ['agent', 'user', 'path'] as const;
const MOST_RULES = 2000;
const RULE = /^(\S+)\s+("[^"]+"|[^\s"#][^\s"]*)\s+("[^"]+"|[^\s"#][^\s"]*)(?:\s+#.*)?$/;

const FORM = {
  en: 'A line is agent, user or path, then the old and the new value, as in: path /test/in /prod/in. Put "" around a value with spaces.',
  ja: '各行には agent、user、path のどれかと、変更前・変更後の値を書きます（例: path /test/in /prod/in）。空白を含む値は "" で囲みます。',
};

export function readMappingRules(file: TextFile, reverse = false): FileRule[] {
  const rules = new Map<string, FileRule>();
  for (const line of contentLines(file)) {
    const rule = readRule(line);
    const earlier = rules.get(`${rule.kind} ${rule.from}`);
    if (earlier) {
      throw badLine(line, {
        en: `Line ${earlier.line} has a rule for ${quoted(rule.from)} already.`,
        ja: `${quoted(rule.from)} のルールは ${earlier.line} 行目にすでにあります。`,
      });
    }
    if (rules.size === MOST_RULES)
      throw badLine(line, {
        en: `There are more than ${MOST_RULES} rules.`,
        ja: `ルールが ${MOST_RULES} 件を超えています。`,
      });
    rules.set(`${rule.kind} ${rule.from}`, rule);
  }
  if (rules.size === 0)
    throw badLine({ ...file, line: 1 }, { en: 'There is no rule.', ja: 'ルールがありません。' }, FORM);
  return reverse ? reversed([...rules.values()]) : [...rules.values()];
}

function readRule(line: FileLine): FileRule {
  const [word, ...values] = RULE.exec(line.text)?.slice(1) ?? [];
  const kind = KINDS.find((each) => each === word?.normalize('NFKC').toLowerCase());
  if (!kind)
    throw badLine(
      line,
      { en: `${quoted(line.text)} is not a rule.`, ja: `${quoted(line.text)} はルールとして読めません。` },
      FORM,
    );

  const [from = '', to = ''] = values.map((written) => {
    const text = written.replaceAll('"', '');
    const value = kind === 'path' ? text.replace(/[\\/]$/, '') : text;
    // A user may become the owner in a `unit=` statement, which has no quotes.
    const refused = kind === 'user' ? /[\p{Cc}\p{Cf},;]/u : /[\p{Cc}\p{Cf}]/u;
    if (value !== '' && !refused.test(value) && !/[\\/]$/.test(value)) return value;
    throw badLine(line, {
      en: `${quoted(text)} cannot be mapped: it is the root folder, or has a character that no ${kind} has.`,
      ja: `${quoted(text)} は指定できません。ルートフォルダーであるか、${kind} に使えない文字を含んでいます。`,
    });
  });
  return { file: line.file, line: line.line, kind, from, to };
}

function reversed(rules: readonly FileRule[]): FileRule[] {
  const [one, other] = irreversiblePair(rules) ?? [];
  if (!one || !other) return rules.map((rule) => ({ ...rule, from: rule.to, to: rule.from }));
  throw badLine(
    other,
    {
      en: `The mapping cannot be reversed: both this rule and that of line ${one.line} can give ${quoted(other.to)}.`,
      ja: `このルールと ${one.line} 行目のルールのどちらからも ${quoted(other.to)} になるため、逆向きには使えません。`,
    },
    { en: 'Write a second file for the way back.', ja: '逆向きのマッピングファイルを別に作成してください。' },
  );
}
