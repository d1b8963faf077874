import { formatDay, type Message } from '@yakan/core-model';
import type { Assessment } from '@yakan/definition-tools/assessment/assessment.ts';
import type { Effect } from '@yakan/definition-tools/assessment/findings.ts';
import {
  findingGroups,
  groupsOf,
  inventoryText,
  LIMITS,
  NEED_WORDS,
  periodText,
  placeText,
  TITLES,
  VERDICT_WORDS,
  verdictCounts,
} from '@yakan/definition-tools/assessment/report/words.ts';
import { oneLine } from '@yakan/system/text/one-line.ts';
import type { Colours } from '../../terminal/colours.ts';
import { say } from '../../terminal/language.ts';
import { formatTable } from '../../terminal/table.ts';

/** Of each list. The other two forms of the report leave nothing out. */
const SHOWN = 10;

const PAINT = { refused: 'red', fails: 'red', review: 'yellow', note: 'dim' } as const satisfies Record<
  Effect,
  keyof Colours
>;

export function terminalReport(
  assessment: Assessment,
  colours: Colours,
  htmlFile: string | undefined,
): string[] {
  const { types, skipped, jobnets, needs, outside } = assessment;
  const section = (title: Message, lines: readonly string[]): string[] => [
    colours.bold(say(title)),
    ...indented(lines.length > 0 ? lines : [say(TITLES.none)]),
    '',
  ];
  return [
    ...section(TITLES.inventory, [
      say(inventoryText(assessment)),
      ...(types.length > 0
        ? [oneLine(types.map(({ type, count }) => `${type || '?'} ${count}`).join(', '))]
        : []),
      ...(skipped.length > 0
        ? [`${say(TITLES.skipped)}:`, ...indented(some(skipped, (file) => [file]))]
        : []),
    ]),
    ...section(
      TITLES.verdicts,
      verdictCounts(assessment).flatMap(({ verdict, jobnets: count, jobs }) => {
        if (count === 0 && verdict !== 'unchanged') return [];
        const sizes = say({ en: `${count} (jobs: ${jobs})`, ja: `${count} 個（ジョブ ${jobs} 個）` });
        const these = jobnets.filter((jobnet) => jobnet.verdict === verdict);
        return [
          `${say(VERDICT_WORDS[verdict])}: ${sizes}`,
          ...indented(some(these, ({ path, heldUpBy }) => [path, heldUpBy ? `<- ${heldUpBy}` : ''])),
        ];
      }),
    ),
    ...section(
      TITLES.findings,
      findingGroups(assessment).flatMap((group) => {
        const [{ effect, code, wayOut }] = group;
        return [
          `${colours[PAINT[effect]](say(VERDICT_WORDS[effect]))}: ${group.length} ${colours.dim(`[${code}]`)}`,
          ...indented([
            ...some(group, (each) => [
              [`${placeText(each)}:`, each.path && `${each.path}:`, say(each.message)]
                .filter(Boolean)
                .join(' '),
            ]),
            `${colours.cyan(`${say(TITLES.wayOut)}:`)} ${oneLine(say(wayOut))}`,
          ]),
        ];
      }),
    ),
    ...section(
      TITLES.needs,
      groupsOf(needs, ({ kind }) => kind).flatMap((group) => {
        const { title, how } = NEED_WORDS[group[0].kind];
        return [
          `${say(title)}: ${group.length} ${colours.dim(`(${say(how)})`)}`,
          ...indented(
            some(group, ({ name, on, units }) => [
              name,
              on ?? '',
              `${units[0]}${units.length > 1 ? ` +${units.length - 1}` : ''}`,
            ]),
          ),
        ];
      }),
    ),
    ...section(
      TITLES.outside,
      some(outside, (each) => [`${placeText(each)}:`, each.path, `${each.key} -> ${each.target}`]),
    ),
    ...section(TITLES.dates, dateLines(assessment)),
    say(LIMITS),
    say(
      htmlFile === undefined
        ? {
            en: 'For every line and every date, add --html FILE or --json.',
            ja: 'すべての項目と実行日は、--html ファイル名 または --json で出力できます。',
          }
        : { en: `The whole report is in ${oneLine(htmlFile)}`, ja: `レポート全体: ${oneLine(htmlFile)}` },
    ),
  ];
}

function dateLines(assessment: Assessment): string[] {
  const scheduled = assessment.dates.filter(({ isScheduled }) => isScheduled);
  const byHand = assessment.dates.length - scheduled.length;
  const caveats = groupsOf(
    scheduled.flatMap((each) => each.caveats),
    ({ code, group }) => `${code} ${group}`,
  ).filter(([{ code }]) => code !== 'never-due');
  return [
    say(periodText(assessment)),
    ...some(scheduled, ({ path, starts, caveats: own }) => [
      path,
      starts
        ? say({ en: `runs: ${starts.length}`, ja: `${starts.length} 回` })
        : say({ en: 'unknown', ja: '不明' }),
      [
        ...(starts ?? []).slice(0, 3).map(({ executionDay }) => formatDay(executionDay)),
        ...(starts?.[3] ? ['...'] : []),
      ].join(' '),
      [...new Set(own.map(({ code }) => `[${code}]`))].join(' '),
    ]),
    ...some(caveats, ([{ code, message }]) => [`[${code}] ${say(message)}`]),
    ...(byHand > 0
      ? [
          say({
            en: `Root jobnets without a schedule: ${byHand}`,
            ja: `スケジュールのないルートジョブネット: ${byHand} 個`,
          }),
        ]
      : []),
  ];
}

function some<T>(items: readonly T[], cells: (item: T) => readonly string[]): string[] {
  const lines = formatTable(items.slice(0, SHOWN).map((item) => cells(item).map(oneLine)));
  const more = items.length - SHOWN;
  return more > 0 ? [...lines, say({ en: `... and ${more} more`, ja: `... ほか ${more} 件` })] : lines;
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
