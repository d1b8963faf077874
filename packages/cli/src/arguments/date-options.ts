import {
  type Day,
  DAY_MS,
  type Message,
  MINUTE_MS,
  parseDay,
  resolvePath,
  SECOND_MS,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';
import { ENGINE_SETTINGS, LOCAL_AGENT_SETTINGS } from '@yakan/service/settings/parts/engine.ts';
import type { Setting } from '@yakan/system/settings/setting.ts';
import { Option } from 'commander';
import { say } from '../terminal/language.ts';

const UNITS_MS: Readonly<Record<string, number>> = {
  d: DAY_MS,
  h: 60 * MINUTE_MS,
  m: MINUTE_MS,
  s: SECOND_MS,
};
const LONGEST_DAYS = 366;
const YEARS = { first: '1970', last: '9998' };

function badValue(option: string, text: string, expected: Message): YakanError {
  return new YakanError('bad-argument', {
    en: `${option} takes ${expected.en}, not "${text}".`,
    ja: `${option} の値 "${text}" は正しくありません。指定できる値: ${expected.ja}`,
  });
}

/** Its value is a `Day`. */
export function dateOption(name: string, about: Message): Option {
  return new Option(`${name} <date>`, say(about)).argParser((text): Day => {
    const day = parseDay(text);
    const year = text.slice(0, 4);
    if (day !== undefined && year >= YEARS.first && year <= YEARS.last) return day;
    throw badValue(name, text, {
      en: `a date such as 2027-05-01, from ${YEARS.first} to ${YEARS.last}`,
      ja: `2027-05-01 形式の日付（${YEARS.first}〜${YEARS.last} 年）`,
    });
  });
}

/** An option that outranks a setting, and is written as the setting is. */
function settingOption(name: string, value: string, setting: Setting, about: Message): Option {
  return new Option(`${name} <${value}>`, say(about)).argParser((text) => {
    const parsed = setting.parse(text);
    if (parsed === undefined) throw badValue(name, text, setting.expected);
    return parsed;
  });
}

export function zoneOption(): Option {
  return settingOption('--tz', 'zone', ENGINE_SETTINGS.zone, {
    en: "The time zone, such as Asia/Tokyo (default: TZ, else the host's)",
    ja: 'Asia/Tokyo などのタイムゾーン（省略時は TZ、なければホストの設定）',
  });
}

export function hoursOption(): Option {
  return settingOption('--hours', '24|48', ENGINE_SETTINGS.scheduleHours, {
    en: 'The length of an execution day (default: YAKAN_SCHEDULE_HOURS, else 48)',
    ja: 'ルートジョブネットのスケジューリング方式（省略時は YAKAN_SCHEDULE_HOURS、なければ 48）',
  });
}

export function maxJobsOption(): Option {
  return settingOption('--max-jobs', 'n', LOCAL_AGENT_SETTINGS.maxJobs, {
    en: 'How many jobs may run at once (default: YAKAN_MAX_JOBS, else 5)',
    ja: '同時に実行するジョブの数（省略時は YAKAN_MAX_JOBS、なければ 5）',
  });
}

export function serviceOption(): Option {
  return new Option(
    '-F, --service <name>',
    say({
      en: 'The scheduler service (default: AJSCONF, else the default service)',
      ja: 'スケジューラーサービス名（省略時は AJSCONF、なければデフォルトのサービス）',
    }),
  );
}

export type Failures = ReadonlyMap<UnitPath, number | undefined>;

export function addFailure(text: string, earlier: Failures | undefined): Failures {
  const [, path, code] = /^([^=]+)(?:=(-?\d{1,10}))?$/.exec(text) ?? [];
  const number = code === undefined ? undefined : Number(code);
  if (path !== undefined && (number === undefined || number === (number | 0)))
    return new Map(earlier).set(resolvePath(path), number);
  throw badValue('--fail', text, {
    en: 'PATH or PATH=CODE, as in /net/load=8',
    ja: 'ジョブ名、または /net/load=8 形式の「ジョブ名=終了コード」',
  });
}

export type Durations = ReadonlyMap<UnitPath, number>;

export function addDuration(text: string, earlier: Durations | undefined): Durations {
  const [, path, duration = ''] = /^([^=]+)=((?:\d+(?:\.\d+)?[dhms])+)$/.exec(text) ?? [];
  const parts = [...duration.matchAll(/([\d.]+)(\w)/g)];
  const ms = parts.reduce((sum, [, count, unit = '']) => sum + Number(count) * (UNITS_MS[unit] ?? 0), 0);
  if (path !== undefined && ms <= LONGEST_DAYS * DAY_MS)
    return new Map(earlier).set(resolvePath(path), Math.round(ms));
  throw badValue('--takes', text, {
    en: `PATH=DURATION, with a duration such as 90s, 20m, 3h or 1h30m of up to ${LONGEST_DAYS}d`,
    ja: `「ジョブ名=所要時間」（90s、20m、3h、1h30m など。${LONGEST_DAYS}d まで）`,
  });
}
