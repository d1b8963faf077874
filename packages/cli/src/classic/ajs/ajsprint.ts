import { dayOf, daysOfMonth, joinMessages, monthOf, type Period, verbatim } from '@yakan/core-model';
import { defineCommand, type ValueType } from '../../arguments/declaration.ts';
import { inOutputForm, OUTPUT_OPTIONS } from '../../arguments/output-form.ts';
import { sharedOptions, UNITS } from '../../arguments/shared-options.ts';
import { choice, MONTH_OR_DATE } from '../../arguments/values.ts';
import { printJson, write } from '../../terminal/output.ts';
import {
  formatTitle,
  KEY_INDICATORS,
  NAMED_INDICATORS,
  parseFormat,
  type PrintFormat,
} from './definitions/print-format.ts';
import {
  calendarMode,
  definitionMode,
  formatMode,
  macroMode,
  type PrintMode,
} from './definitions/print-modes.ts';

const FORMAT: ValueType<PrintFormat> = {
  name: 'format',
  expected: { en: 'text with format indicators', ja: 'フォーマット指示子を含む文字列' },
  parse: parseFormat,
};

const PERIOD: ValueType<Period> = {
  name: 'year[/month[/day]]',
  expected: MONTH_OR_DATE.expected,
  parse(value) {
    const isYear = /^\d+$/.test(value);
    const date = MONTH_OR_DATE.parse(isYear ? `${value}/1` : value);
    if (!date) return undefined;
    const { year, month, day } = date;
    if (isYear) return { first: dayOf(year, 1, 1), last: dayOf(year, 12, 31) };
    return day
      ? { first: dayOf(year, month, day), last: dayOf(year, month, day) }
      : daysOfMonth(monthOf(year, month));
  },
};

const named = joinMessages(
  Object.entries(NAMED_INDICATORS).map(([name, { title }]) =>
    joinMessages([verbatim(`%${name}`), title], verbatim(' ')),
  ),
  { en: ', ', ja: '、' },
);
const keyed = KEY_INDICATORS.map((key) => `%${key}`).join(' ');

export default defineCommand({
  name: 'ajsprint',
  group: 'definitions',
  summary: { en: 'Print the definitions of units', ja: 'ユニットの定義を出力します' },
  notes: [
    {
      en: `Format indicators: ${named.en}. %n is a line break, %t a tab and %% a percent sign.`,
      ja: `フォーマット指示子: ${named.ja}。%n は改行、%t はタブ、%% はパーセント記号です。`,
    },
    {
      en: `These give the definition key of the same name: ${keyed}. %{key} gives any key.`,
      ja: `次の指示子は同名の定義パラメーターを出力します: ${keyed}。%{key} で任意のパラメーターを出力できます。`,
    },
  ],
  options: {
    ...sharedOptions('F'),
    a: {
      about: {
        en: 'The unit and all below it, as ajsdefine reads them (the default)',
        ja: 'ユニットとその配下を ajsdefine の形式で出力します（デフォルト）',
      },
    },
    c: {
      value: PERIOD,
      about: {
        en: 'The open and closed days of a job group, inherited ones included',
        ja: 'ジョブグループの運用日と休業日を、上位から引き継ぐものも含めて出力します',
      },
    },
    d: {
      about: {
        en: "A job group's own calendar entries, as ajscalendar -df reads them",
        ja: 'ジョブグループ自身のカレンダー定義を ajscalendar -df の形式で出力します',
      },
    },
    f: {
      value: FORMAT,
      about: { en: 'A record in this format for each unit', ja: 'ユニットごとに、この形式で出力します' },
    },
    v: {
      about: {
        en: 'The units at or below the operand that use macro variables',
        ja: '指定したユニットとその配下のうち、マクロ変数を使うユニットを出力します',
      },
    },
    t: {
      value: FORMAT,
      about: {
        en: 'A title line, in which an indicator gives the name of its item',
        ja: 'タイトル行を出力します。指示子は項目名になります',
      },
    },
    s: {
      value: choice('yes', 'no'),
      about: {
        en: 'Whether to sort relations (default: no)',
        ja: '関連をソートするかどうか（デフォルトは no）',
      },
    },
    ...sharedOptions('J', 'N', 'G', 'R', 'L', 'E', 'T', 'json'),
    ...OUTPUT_OPTIONS,
    encoding: {
      ...OUTPUT_OPTIONS.encoding,
      about: {
        en: 'Write utf8, sjis, eucjp, utf16le or utf16be (default: as the locale says)',
        ja: '出力の文字コード。utf8、sjis、eucjp、utf16le、utf16be のどれか（省略時はロケールに従います）',
      },
    },
  },
  exclusive: [['a', 'c', 'd', 'f', 'v']],
  excludes: { c: ['J', 'N', 'L', 'E', 'T'], json: ['t', 'encoding', 'crlf'] },
  requiresOneOf: { t: ['f', 'c', 'd', 'v'] },
  operands: UNITS,
  examples: [
    { line: 'ajsprint -a "/*" > all.txt', about: { en: 'Every definition', ja: 'すべての定義' } },
    {
      line: 'ajsprint --encoding sjis --crlf /grp > grp.txt',
      about: { en: 'For JP1 on Windows', ja: 'Windows の JP1 に戻す形式' },
    },
    {
      line: 'ajsprint -f "%JN%t%sc%t%pm" -R -J /grp',
      about: { en: 'The script and parameters of each job', ja: '各ジョブのスクリプトとパラメーター' },
    },
    {
      line: 'ajsprint -c 2027/05 /grp',
      about: { en: 'The open days of a month', ja: '1 か月分の運用日と休業日' },
    },
  ],
  async run({ options, operands, client, eachUnit }) {
    const sortRelations = options.s === 'yes';
    const chooseMode = (): PrintMode => {
      if (options.f) return formatMode(options.f, { everyKey: options.json, sortRelations });
      if (options.c || options.d) return calendarMode(options.c, operands.length > 1);
      return options.v ? macroMode : definitionMode(sortRelations);
    };
    const mode = chooseMode();
    const found = await eachUnit((target) => mode(client, target));
    if (options.json) {
      printJson({ units: found.flatMap(({ units }) => units) });
    } else if (found.length > 0) {
      const text = (options.t ? `${formatTitle(options.t)}\n` : '') + found.map((each) => each.text).join('');
      write(inOutputForm(text, options));
    }
  },
});
