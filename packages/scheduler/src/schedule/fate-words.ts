import {
  type Day,
  type DaysFromStart,
  formatClockMinutes,
  formatDay,
  formatMonth,
  joinMessages,
  type Message,
  type UnitPath,
  type Weekday,
} from '@yakan/core-model';
import type { Fate, Landing, RulePlan } from './rule-fates.ts';
import type { DayInMonth, MissingDate } from './start-date.ts';

// prettier-ignore
const WEEKDAY_NAMES: Readonly<Record<Weekday, Message>> = {
  su: { en: 'Sunday', ja: '日曜日' },   mo: { en: 'Monday', ja: '月曜日' },
  tu: { en: 'Tuesday', ja: '火曜日' },  we: { en: 'Wednesday', ja: '水曜日' },
  th: { en: 'Thursday', ja: '木曜日' }, fr: { en: 'Friday', ja: '金曜日' },
  sa: { en: 'Saturday', ja: '土曜日' },
};

const DIRECTIONS: Readonly<Record<DaysFromStart['direction'], Message>> = {
  before: { en: 'earlier', ja: '前' },
  after: { en: 'later', ja: '後' },
};

const ORDINALS = new Intl.PluralRules('en', { type: 'ordinal' });
const ORDINAL_ENDINGS: Partial<Record<Intl.LDMLPluralRule, string>> = { one: 'st', two: 'nd', few: 'rd' };

/** The story of one nominal date, as a clause without a full stop. `ending` replaces that of a date that runs. */
export function describeFate(plan: RulePlan, fate: Fate, ending?: Message): Message {
  const rule = plan.rule.number;
  if (fate.kind === 'missing') return describeMissing(rule, fate);
  const date = formatDay(fate.nominal);
  const decision = plan.calendar.decide(fate.nominal);
  const fell =
    decision.state === 'closed'
      ? {
          en: `rule ${rule} fell on ${date}, a closed day (closed by ${decision.group})`,
          ja: `ルール ${rule} の予定日 ${date} は休業日 (${decision.group} の設定) で`,
        }
      : { en: `rule ${rule} fell on ${date}`, ja: `ルール ${rule} の予定日は ${date} で` };
  const steps = [fell, ...moves(plan, fate), fate.kind === 'runs' && ending ? ending : outcome(plan, fate)];
  return joinMessages(steps, { en: ', and ', ja: '、' });
}

export function undefinedSchedule(path: UnitPath): Message {
  return {
    en: `the schedule of ${path} is undefined (sd=0,ud)`,
    ja: `${path} のスケジュールは未定義です (sd=0,ud)`,
  };
}

export function joinReasons(reasons: readonly Message[]): Message {
  const SHOWN = 5;
  const more = reasons.length - SHOWN;
  const rest = more > 0 ? [{ en: `and ${more} more`, ja: `ほか ${more} 件` }] : [];
  return joinMessages([...reasons.slice(0, SHOWN), ...rest], { en: '; ', ja: '。' });
}

type DatedFate = Exclude<Fate, MissingDate>;

function moves({ rule }: RulePlan, fate: DatedFate): Message[] {
  const steps: Message[] = [];
  if ('substituted' in fate && fate.substituted !== fate.nominal) {
    const date = formatDay(fate.substituted);
    steps.push({ en: `was moved to ${date}`, ja: `${date} に振り替えられ` });
  }
  if ('ruleDay' in fate && rule.daysFromStart) {
    const date = formatDay(fate.ruleDay);
    const distance = describeOffset(rule.daysFromStart);
    steps.push({
      en: `was offset by cftd to ${date}, ${distance.en}`,
      ja: `起算スケジュール (cftd) により ${distance.ja}の ${date} となり`,
    });
  }
  return steps;
}

function outcome(plan: RulePlan, fate: DatedFate): Message {
  switch (fate.kind) {
    case 'cancelled':
      return { en: 'does not run on closed days (sh=ca)', ja: '休業日には実行しません (sh=ca)' };
    case 'no-substitute':
      return {
        en: `no open day lies within shd=${plan.rule.shiftDays}`,
        ja: `振り替え猶予日数 (shd=${plan.rule.shiftDays}) 以内に運用日がありません`,
      };
    case 'beyond-limit': {
      const { en, ja } = describeOffset(fate.offset);
      return {
        en: `the date ${en} lies beyond the ${fate.offset.limit}-day limit of cftd`,
        ja: `${ja}の日が起算猶予日数 (cftd、${fate.offset.limit} 日) 以内にありません`,
      };
    }
    case 'expired':
      return {
        en: `is past the expiry date ${formatDay(fate.expiresOn)} (ed)`,
        ja: `有効期日 ${formatDay(fate.expiresOn)} (ed) を過ぎています`,
      };
    case 'excluded':
      return excludedBy(fate.by, fate.executionDay);
    case 'runs':
      return describeRun(plan, fate);
  }
}

export function excludedBy(other: UnitPath, day: Day): Message {
  return {
    en: `is excluded because ${other} is scheduled on ${formatDay(day)} (ejn)`,
    ja: `${formatDay(day)} には排他ジョブネット ${other} の実行予定があるため実行しません (ejn)`,
  };
}

function describeRun({ minutes }: RulePlan, { ruleDay, executionDay }: Landing): Message {
  const time = formatClockMinutes(minutes);
  if (executionDay === ruleDay) return { en: `is due at ${time}`, ja: `開始予定時刻は ${time} です` };
  return {
    en: `is due at ${time}, which belongs to the execution day ${formatDay(executionDay)}`,
    ja: `開始予定時刻 ${time} は実行日 ${formatDay(executionDay)} に属します`,
  };
}

function describeOffset({ days, counting, direction }: DaysFromStart): Message {
  const open = counting === 'open';
  return {
    en: `${days} ${open ? 'open ' : ''}${days === 1 ? 'day' : 'days'} ${DIRECTIONS[direction].en}`,
    ja: `${days} ${open ? '運用日' : '日'}${DIRECTIONS[direction].ja}`,
  };
}

function describeMissing(rule: number, { form, month, lacks }: MissingDate): Message {
  const name = formatMonth(month);
  const business = form.counting !== 'absolute';
  const day = lacks === 'day' ? describeForm(form) : { en: 'base day (sdd)', ja: '基準日 (sdd) ' };
  return {
    en: `rule ${rule} has no date in ${business ? 'the business month ' : ''}${name}, which has no ${day.en}`,
    ja: `ルール ${rule} は、${name} ${business ? '月度' : ''}に${day.ja}がないため予定日がありません`,
  };
}

function describeForm(form: DayInMonth): Message {
  if (form.kind === 'weekday') {
    const { en, ja } = WEEKDAY_NAMES[form.weekday];
    const nth = form.nth ?? 1;
    return nth === 'last' ? { en, ja } : { en: `${ordinal(nth)} ${en}`, ja: `第 ${nth} ${ja}` };
  }
  const { en, ja } = {
    absolute: { en: 'day', ja: '日' },
    relative: { en: 'day', ja: '日' },
    open: { en: 'open day', ja: '運用日' },
    closed: { en: 'closed day', ja: '休業日' },
  }[form.counting];
  const nth = form.kind === 'day' ? form.day : form.daysBefore + 1;
  if (nth === 1) return { en, ja };
  return form.kind === 'day'
    ? { en: `${ordinal(nth)} ${en}`, ja: ` ${nth} 番目の${ja}` }
    : { en: `${ordinal(nth)} ${en} from the end`, ja: `月末から ${nth} 番目の${ja}` };
}

function ordinal(count: number): string {
  return `${count}${ORDINAL_ENDINGS[ORDINALS.select(count)] ?? 'th'}`;
}
