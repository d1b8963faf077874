import type { Message } from '@yakan/core-model';
import { isWorthSaying, type UnitDifference } from '@yakan/definition-parser';
import type { DateChange, RegistrationPreview } from '@yakan/scheduler';
import { oneLine } from '@yakan/system/text/one-line.ts';
import { coloursFor } from '../../terminal/colours.ts';
import { say } from '../../terminal/language.ts';
import { toTheMinute } from '../../terminal/times.ts';
import type { Plan } from './service-plan.ts';

export type Comparison = Pick<Plan, 'differences' | 'period' | 'dates' | 'refusal'>;

type Sign = '+' | '-' | '~' | '!';

const SIGNS = { added: '+', removed: '-', changed: '~' } as const;
const COLOURS = { '+': 'green', '-': 'red', '~': 'yellow', '!': 'yellow' } as const;
/** Of each kind, for one jobnet. `--dates` shows the rest. */
const SHOWN_RUNS = 5;

const UNREGISTERED = { en: ' (not registered, so nothing runs)', ja: '（未登録のため実行されません）' };
const KEPT = {
  en: 'still runs: it is fixed, or was moved',
  ja: 'は実行されます（確定実行か、日時変更済み）',
};
const NOT_ADDED = { en: 'gets no run', ja: 'は実行されません' };

function signed(indent: string, sign: Sign, text: string): string {
  return indent + coloursFor(process.stdout)[COLOURS[sign]](`${sign} ${oneLine(text)}`);
}

const words = (message: Message): string => oneLine(say(message));

/** Nothing if there is no difference. */
export function comparisonLines(comparison: Comparison, isWhole = false): string[] {
  const { differences } = comparison;
  if (differences.length === 0) return [];
  const count = (kind: UnitDifference['change']): number =>
    differences.filter(({ change }) => change === kind).length;
  const [added, changed, removed] = [count('added'), count('changed'), count('removed')];
  return [
    ...differences.flatMap(differenceLines),
    '',
    ...runDateLines(comparison, isWhole),
    '',
    say({
      en: `Units: ${added} added, ${changed} changed, ${removed} removed.`,
      ja: `ユニット: 追加 ${added} 個、変更 ${changed} 個、削除 ${removed} 個`,
    }),
  ];
}

function differenceLines({ path, type, change, keys }: UnitDifference): string[] {
  return [
    signed('', SIGNS[change], `${path} (${type})`),
    ...keys.flatMap(({ key, before, after }) => [
      ...before.map((value) => signed('    ', '-', `${key}=${value}`)),
      ...after.map((value) => signed('    ', '+', `${key}=${value}`)),
    ]),
  ];
}

export function runDateLines(
  { period: { from, to }, dates, refusal }: Omit<Comparison, 'differences'>,
  isWhole: boolean,
): string[] {
  if (refusal) return [];
  const heading =
    dates.length > 0
      ? { en: `Run dates from ${from} to ${to}:`, ja: `${from}～${to} の実行日:` }
      : { en: `No run date changes from ${from} to ${to}.`, ja: `${from}～${to} の実行日は変わりません。` };
  return [say(heading), ...dates.flatMap((change) => dateLines(change, isWhole ? Infinity : SHOWN_RUNS))];
}

function dateLines(change: DateChange, most: number): string[] {
  const { path, because, registered, counts, added, removed, moved, kept, notAdded, fault } = change;
  const others = because.filter((each) => each !== path).join(', ');
  const run = ({ date, at }: DateChange['added'][number]): string =>
    at.startsWith(date)
      ? toTheMinute(at)
      : `${toTheMinute(at)} (${say({ en: 'for', ja: '実行日' })} ${date})`;
  const some = <Run>(
    sign: Sign,
    runs: readonly Run[],
    total: number,
    text: (run: Run) => string,
  ): string[] => {
    const shown = runs.slice(0, most);
    const more = total - shown.length;
    const rest = { en: `and ${more} more (--dates ${path})`, ja: `ほか ${more} 件（--dates ${path}）` };
    return [...shown.map(text), ...(more > 0 ? [say(rest)] : [])].map((line) => signed('    ', sign, line));
  };
  return [
    `  ${oneLine(path)}${others && words({ en: `, through ${others}`, ja: `（${others} の変更による）` })}${registered === false ? say(UNREGISTERED) : ''}`,
    ...(fault ? [`    ${words(fault)}`] : []),
    ...some('-', removed, counts.removed, run),
    ...some('+', added, counts.added, run),
    ...some('~', moved, counts.moved, (each) => `${toTheMinute(each.from)} -> ${run(each)}`),
    ...some('!', kept, counts.kept, (each) => `${run(each)} ${say(KEPT)}`),
    ...some('!', notAdded, counts.notAdded, (each) => `${run(each)} ${say(NOT_ADDED)}`),
  ];
}

/** What a plan says beyond the comparison. */
export function serviceLines({
  differences,
  edited,
  registered,
  blocked,
  kept,
  warnings,
  refusal,
}: Plan): string[] {
  const layoutOnly = {
    en: `Only the wording or the places of icons differ, in ${edited.join(', ')}.`,
    ja: `${edited.join(', ')} は、書き方またはアイコンの位置だけが異なります。`,
  };
  const notes: Message[] = [
    ...(differences.length === 0 && edited.length > 0 ? [layoutOnly] : []),
    ...registered.flatMap(registrationNotes),
    ...blocked.map(blockedNote),
    ...keptNote(kept, 'within', '--prune'),
    ...keptNote(kept, 'all', '--prune-all'),
    ...warnings.filter(isWorthSaying).map(({ path, message: { en, ja } }) => ({
      en: `Warning: ${path}: ${en}`,
      ja: `警告: ${path}: ${ja}`,
    })),
    ...(refusal
      ? [
          {
            en: `This cannot be applied now: ${refusal.text.en}`,
            ja: `現在は適用できません: ${refusal.text.ja}`,
          },
        ]
      : []),
  ];
  return notes.map(words);
}

export function blockedNote({ path, answer }: Plan['blocked'][number]): Message {
  return { en: `Warning: ${path} is then ${answer.en}`, ja: `警告: 変更後、${path} は ${answer.ja}` };
}

function keptNote(kept: Plan['kept'], level: 'within' | 'all', option: string): Message[] {
  const paths = kept.filter(({ prunedBy }) => prunedBy === level).map(({ path }) => path);
  const names =
    paths.slice(0, SHOWN_RUNS).join(', ') + (paths.length > SHOWN_RUNS ? `, ... (${paths.length})` : '');
  if (paths.length === 0) return [];
  return [
    {
      en: `Only in the service, and kept without ${option}: ${names}`,
      ja: `サービスだけにあり、${option} がなければ残るユニット: ${names}`,
    },
  ];
}

function registrationNotes({
  path,
  nextRun,
  startsAtOnce,
  running,
  fixedRuns,
  droppedChanges,
  waitingRelease,
}: RegistrationPreview): Message[] {
  const [before, after] = [nextRun.before, nextRun.after].map((at) => (at === null ? '-' : toTheMinute(at)));
  const next = before === after ? after : `${before} -> ${after}`;
  const notes = [
    {
      en: `${path} is registered. Next run: ${next}`,
      ja: `${path} は実行登録されています。次回の実行: ${next}`,
    },
    startsAtOnce && {
      en: '  That time has passed, so it starts at once.',
      ja: '  この時刻は過ぎているため、すぐに開始されます。',
    },
    running.length > 0 && {
      en: `  Running, with the old definition to the end: ${running.join(', ')}`,
      ja: `  実行中で、最後まで変更前の定義を使う世代: ${running.join(', ')}`,
    },
    fixedRuns > 0 && {
      en: `  Fixed runs that keep their dates: ${fixedRuns}`,
      ja: `  確定実行登録の ${fixedRuns} 世代は、実行日時が変わりません。`,
    },
    droppedChanges.length > 0 && {
      en: `  Temporary changes that are lost: ${droppedChanges.join(', ')}`,
      ja: `  一時変更が失われるユニット: ${droppedChanges.join(', ')}`,
    },
    waitingRelease !== undefined && {
      en: `  The release ${waitingRelease} is booked, and will replace this definition.`,
      ja: `  リリース ${waitingRelease} が登録されているため、この定義はリリース時に置き換えられます。`,
    },
  ];
  return notes.filter((note) => note !== false);
}
