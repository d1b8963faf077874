import type { Message, UnitPath } from '@yakan/core-model';
import type { Api } from '@yakan/server';
import { say } from '../../terminal/language.ts';
import { formatTable } from '../../terminal/table.ts';
import { blockedNote, runDateLines } from '../changes/plan-lines.ts';

type LoadedDay = Api['calendars/close-holidays']['response']['days'][number] & { readonly name: string };

interface Loaded {
  readonly group: UnitPath;
  readonly dryRun: boolean;
  /** In order of date. */
  readonly days: readonly LoadedDay[];
  readonly reopenedBy: readonly UnitPath[];
  readonly effects: Api['calendars/close-holidays']['response']['effects'];
}

const OUTCOMES: Record<LoadedDay['outcome'], Message> = {
  added: { en: 'close', ja: '休業日に追加' },
  'already-closed': { en: 'already closed', ja: '登録済み' },
  'kept-open': { en: 'keep open', ja: '運用日のまま' },
  overwritten: { en: 'close, though opened', ja: '運用日から変更' },
};

export function loadedLines({ group, dryRun, days, effects }: Loaded, isWhole: boolean): string[] {
  const count = (outcome: LoadedDay['outcome']): number =>
    days.filter((day) => day.outcome === outcome).length;
  const [closed, known, open] = [
    count('added') + count('overwritten'),
    count('already-closed'),
    count('kept-open'),
  ];
  const span = `${days[0]?.date ?? ''} - ${days.at(-1)?.date ?? ''}`;
  const summary = say({
    en: `${group}: ${closed} ${dryRun ? 'to close' : 'newly closed'}, ${known} already closed, ${open} kept open (${span})`,
    ja: `${group}: 休業日に追加 ${closed} 日、登録済み ${known} 日、運用日のまま ${open} 日（${span}）`,
  });
  if (!dryRun) return isWhole ? [summary, ...runDateLines(effects, isWhole)] : [summary];
  return [
    ...formatTable(days.map(({ date, outcome, name }) => [date, say(OUTCOMES[outcome]), name])),
    ...runDateLines(effects, isWhole),
    summary,
    say({ en: 'Nothing was changed (--dry-run).', ja: '何も変更していません（--dry-run）。' }),
  ];
}

export function loadWarnings({ days, reopenedBy, effects }: Loaded): Message[] {
  const keptOpen = days
    .filter(({ outcome }) => outcome === 'kept-open')
    .map(({ date, name, openedBy = '' }) => {
      const day = name ? `${date} (${name})` : date;
      return {
        en: `${day} stays open, because ${openedBy} opens that date. --overwrite closes it.`,
        ja: `${day} は ${openedBy} で運用日に指定されているため、変更しません。休業日にするには --overwrite を指定します。`,
      };
    });
  const reopened = reopenedBy.map((group) => ({
    en: `${group} opens weekdays of its own, which outrank some of these holidays. Load them into ${group} as well.`,
    ja: `${group} には曜日による運用日の指定があり、今回の休業日の一部より優先されます。${group} にも取り込んでください。`,
  }));
  const stillRunning = effects.dates.flatMap(({ path, counts: { kept: count }, kept: [first] }) =>
    first
      ? {
          en: `${path} still runs on ${first.date}${count > 1 ? ` and ${count - 1} more times` : ''}, because those runs are fixed or were moved. ajsplan -p cancels one.`,
          ja: `${path} は、確定実行か日時変更済みのため ${first.date} ${count > 1 ? `ほか ${count - 1} 件` : ''}も実行されます。中止するには ajsplan -p を使います。`,
        }
      : [],
  );
  const starting = effects.registered.flatMap(({ path, startsAtOnce }) =>
    startsAtOnce
      ? {
          en: `${path} gets a run whose time has passed, which starts at once.`,
          ja: `${path} に予定時刻を過ぎた世代ができるため、直ちに開始されます。`,
        }
      : [],
  );
  return [...keptOpen, ...reopened, ...stillRunning, ...starting, ...effects.blocked.map(blockedNote)];
}
