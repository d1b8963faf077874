import type { Message } from '@yakan/core-model';
import type { Run, TemporaryChange, UnitRun } from '../../state/run.ts';
import type { ServiceView } from '../../state/service-view.ts';
import { changedUnits } from './inherit-changes.ts';

const WORDS: Record<Exclude<keyof TemporaryChange, 'movedFrom' | 'hold'>, Message> = {
  cancelled: { en: 'left out', ja: '実行中止' },
  priority: { en: 'priority', ja: '優先順位' },
  startDeadline: { en: 'start deadline', ja: '開始遅延監視' },
  endDeadline: { en: 'end deadline', ja: '終了遅延監視' },
  expectedMinutes: { en: 'expected duration', ja: '実行所要時間' },
  synchronous: { en: 'order control', ja: '実行順序制御' },
  monitoring: { en: 'start condition', ja: '起動条件' },
  waits: { en: 'wait condition', ja: '待ち合わせ条件' },
};
const MOST_NAMED = 20;

/** The temporary changes in force in a run, if any: `/net (moved), /net/a (left out)`. */
export function describeChanges(view: ServiceView, run: Run): Message | undefined {
  return describe(view, run, (unit) => [...startWords(unit), ...settingWords(unit)]);
}

/** Those of them that another day's run can inherit. */
export function describeInheritable(view: ServiceView, run: Run): Message | undefined {
  return describe(view, run, settingWords);
}

function describe(view: ServiceView, run: Run, wordsOf: (unit: UnitRun) => Message[]): Message | undefined {
  const units = changedUnits(view, run).flatMap(([path, unit]) => {
    const words = wordsOf(unit);
    const { en, ja } = joined(words);
    return words.length === 0 ? [] : { en: `${path} (${en})`, ja: `${path}（${ja}）` };
  });
  const more = units.length - MOST_NAMED;
  if (more > 0) units.splice(MOST_NAMED, more, { en: `and ${more} more`, ja: `ほか ${more} 件` });
  return units.length > 0 ? joined(units) : undefined;
}

function startWords({ change, changeLog = [] }: UnitRun): Message[] {
  if (change?.movedFrom) return [{ en: 'moved', ja: '日時変更' }];
  // A move that has left no former start behind, and was not taken back, is what made the run.
  const last = changeLog.findLast((logged) => logged.change.start)?.change.start;
  return last?.kind === 'move' ? [{ en: 'added', ja: '追加' }] : [];
}

function settingWords({ change = {} }: UnitRun): Message[] {
  const hold = change.hold ? { en: 'held', ja: '保留' } : { en: 'released', ja: '保留解除' };
  return Object.entries({ hold, ...WORDS }).flatMap(([key, words]) =>
    change[key as keyof TemporaryChange] === undefined ? [] : words,
  );
}

function joined(parts: readonly Message[]): Message {
  return { en: parts.map(({ en }) => en).join(', '), ja: parts.map(({ ja }) => ja).join('、') };
}
