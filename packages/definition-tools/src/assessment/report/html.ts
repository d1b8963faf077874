import type { Language, Message } from '@yakan/core-model';
import type { Assessment } from '../assessment.ts';
import { VERDICTS } from '../verdicts.ts';
import { datesSection } from './html-dates.ts';
import { type Content, type Markup, markup, STYLE, table } from './markup.ts';
import {
  findingGroups,
  groupsOf,
  inventoryText,
  LIMITS,
  NEED_WORDS,
  placeText,
  TITLES,
  VERDICT_WORDS,
  verdictCounts,
} from './words.ts';

const HEADINGS = {
  place: { en: 'Position', ja: '位置' },
  unit: { en: 'Unit', ja: 'ユニット' },
  what: { en: 'What is the matter', ja: '内容' },
  name: { en: 'Name', ja: '名前' },
  on: { en: 'On', ja: '実行先' },
  units: { en: 'Units', ja: 'ユニット数' },
  example: { en: 'Such as', ja: '使用箇所の例' },
  key: { en: 'Key', ja: '項目' },
  target: { en: 'Names', ja: '参照先' },
  verdict: { en: 'Verdict', ja: '判定' },
  jobs: { en: 'Jobs', ja: 'ジョブ数' },
  file: { en: 'File', ja: 'ファイル' },
  errors: { en: 'Errors', ja: 'エラー数' },
  type: { en: 'Type', ja: '種別' },
} as const satisfies Record<string, Message>;

const EXAMPLES = 2;

/** One page with no script, which loads nothing. */
export function htmlReport(assessment: Assessment, language: Language): string {
  const { jobnets, needs, outside, types, files, skipped } = assessment;
  const say = (message: Message): string => message[language];
  const list = (
    headings: readonly (keyof typeof HEADINGS)[],
    rows: readonly (readonly Content[])[],
  ): Markup[] =>
    rows.length === 0
      ? []
      : [
          table(
            headings.map((heading) => say(HEADINGS[heading])),
            rows,
          ),
        ];
  const badge = (verdict: keyof typeof VERDICT_WORDS): Markup =>
    markup`<span class="verdict ${verdict}">${say(VERDICT_WORDS[verdict])}</span>`;

  const sections: [keyof typeof TITLES, Content[]][] = [
    [
      'findings',
      findingGroups(assessment).map((group) => {
        const [{ effect, code, wayOut }] = group;
        return markup`<h3>${badge(effect)} ${code} <small>× ${group.length}</small></h3><p>${say(TITLES.wayOut)}: ${say(wayOut)}</p>
${list(
  ['place', 'unit', 'what'],
  group.map((each) => [placeText(each), each.path, say(each.message)]),
)}`;
      }),
    ],
    [
      'needs',
      groupsOf(needs, ({ kind }) => kind).map((group) => {
        const { title, how } = NEED_WORDS[group[0].kind];
        const rows = group.map(({ name, on, units }) => [
          name,
          on,
          units.length,
          units.slice(0, EXAMPLES).join(', '),
        ]);
        return markup`<h3>${say(title)} <small>× ${group.length}</small></h3><p class="quiet">${say(how)}</p>${list(['name', 'on', 'units', 'example'], rows)}`;
      }),
    ],
    [
      'outside',
      list(
        ['place', 'unit', 'key', 'target'],
        outside.map((each) => [placeText(each), each.path, each.key, each.target]),
      ),
    ],
    [
      'verdicts',
      list(
        ['unit', 'verdict', 'jobs', 'file'],
        jobnets
          .toSorted((a, b) => VERDICTS.indexOf(a.verdict) - VERDICTS.indexOf(b.verdict))
          .map(({ path, verdict, heldUpBy, jobs, file }) => [
            path,
            [badge(verdict), heldUpBy && ` ${heldUpBy}`],
            jobs,
            file,
          ]),
      ),
    ],
    ['dates', [datesSection(assessment, language)]],
    [
      'inventory',
      [
        list(
          ['type', 'name', 'units'],
          types.map(({ type, kind, count }) => [type, kind, count]),
        ),
        list(
          ['file', 'units', 'errors'],
          files.map(({ file, units, errors }) => [file, units, errors]),
        ),
        skipped.length > 0
          ? markup`<h3>${say(TITLES.skipped)}</h3>${list(
              ['file'],
              skipped.map((file) => [file]),
            )}`
          : undefined,
      ],
    ],
  ];
  const tiles = verdictCounts(assessment).map(
    ({ verdict, jobnets: count, jobs }) =>
      markup`<div class="${verdict}">${badge(verdict)}<b>${count.toLocaleString('en-US')}</b><small>${say({ en: `root jobnets; jobs: ${jobs}`, ja: `ルートジョブネット（ジョブ ${jobs} 個）` })}</small></div>`,
  );
  return markup`<!doctype html>
<html lang="${language}"><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${say(TITLES.report)}</title><style>${STYLE}</style>
<h1>${say(TITLES.report)}</h1><p>${say(inventoryText(assessment))}</p>
<div class="tiles">${tiles}</div><p class="quiet">${say(LIMITS)}</p>
<nav>${sections.map(([id]) => markup`<a href="#${id}">${say(TITLES[id])}</a>`)}</nav>
${sections.map(([id, content]) => markup`<h2 id="${id}">${say(TITLES[id])}</h2>${content.length > 0 ? content : markup`<p>${say(TITLES.none)}</p>`}\n`)}</html>
`.html;
}
