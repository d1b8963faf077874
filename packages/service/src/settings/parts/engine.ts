import {
  integer,
  isTimeZone,
  oneOf,
  SCHEDULER_EVENT_CLASSES,
  type SchedulerEventClass,
} from '@yakan/core-model';
import { setting, type Syntax } from '@yakan/system/settings/setting.ts';
import { zoneNamedBy } from '../time-zone.ts';

/** Whatever tzset(3) takes. A whole-hour offset gets its name in the zone database, which more programs understand. */
const tz: Syntax<string> = {
  expected: {
    en: 'the name of a time zone such as Asia/Tokyo, a POSIX rule such as JST-9, or a zone file such as :/etc/localtime',
    ja: 'Asia/Tokyo などのタイムゾーン名、JST-9 などの POSIX 形式、または :/etc/localtime などのゾーンファイル',
  },
  parse(text) {
    const zone = zoneNamedBy(text) ?? '';
    const [, sign, hours] = /^[A-Za-z]{3,}([+-]?)(\d{1,2})$/.exec(zone) ?? [];
    return [...(hours === undefined ? [] : [`Etc/GMT${sign || '+'}${+hours}`]), zone].find(isTimeZone);
  },
};

const serviceNames: Syntax<readonly string[]> = {
  parse(text) {
    const names = text.split(',').map((name) => name.trim());
    const valid = names.every((name) => /^[\p{L}\p{N}_.@#%+-]{1,30}$/u.test(name));
    return valid && new Set(names).size === names.length ? names : undefined;
  },
  expected: {
    en: 'different names separated by commas, each of up to 30 letters, digits and _.@#%+-',
    ja: 'コンマで区切った重複のない名前（それぞれ 30 文字以内の文字、数字、_.@#%+-）',
  },
};

const eventClasses: Syntax<readonly SchedulerEventClass[]> = {
  parse(text) {
    if (text === 'all') return SCHEDULER_EVENT_CLASSES;
    const names = new Set(text === 'none' ? [] : text.split(',').map((name) => name.trim()));
    const classes = SCHEDULER_EVENT_CLASSES.filter((name) => names.has(name));
    return classes.length === names.size ? classes : undefined;
  },
  expected: {
    en: `all, none, or some of ${SCHEDULER_EVENT_CLASSES.join(',')}`,
    ja: `all、none、または ${SCHEDULER_EVENT_CLASSES.join(',')} の一部`,
  },
};

/** Each is the rule of its key in the scheduler's `ServiceRules`. */
export const ENGINE_SETTINGS = {
  zone: setting('TZ', undefined, tz, {
    en: "The service's time zone. Without it, the host's is used.",
    ja: 'サービスのタイムゾーンです。省略するとホストの設定を使います。',
  }),
  services: setting('YAKAN_SERVICES', ['AJSROOT1'], serviceNames, {
    en: 'The scheduler services. The first is the default.',
    ja: 'スケジューラーサービス名です。最初の名前がデフォルトになります。',
  }),
  scheduleHours: setting('YAKAN_SCHEDULE_HOURS', 48, oneOf(48, 24), {
    en: 'Whether root jobnets follow the 48-hour or the 24-hour schedule.',
    ja: 'ルートジョブネットを 48 時間制と 24 時間制のどちらでスケジュールするかです。',
  }),
  timeoutDays: setting('YAKAN_TIMEOUT_DAYS', 1, oneOf<1 | 2 | 'unlimited'>(1, 2, 'unlimited'), {
    en: 'Days that a root jobnet may wait to start before it is skipped, unless it says otherwise.',
    ja: '定義で指定していないルートジョブネットが、開始できないまま繰り越し未実行になるまでの日数です。',
  }),
  defaultPriority: setting('YAKAN_DEFAULT_PRIORITY', 1, oneOf(1, 2, 3, 4, 5), {
    en: 'The priority of a job that neither has nor inherits one.',
    ja: '自身にも上位のユニットにも指定がないジョブの実行優先順位です。',
  }),
  issuedEvents: setting('YAKAN_SCHEDULER_EVENTS', undefined, eventClasses, {
    en: 'Which JP1 events the scheduler issues. Without it, all but starts and normal ends are issued.',
    ja: 'スケジューラーが発行する JP1 イベントです。省略すると、開始と正常終了以外のすべてを発行します。',
  }),
  patternDialect: setting('YAKAN_REGEXP', undefined, oneOf('basic', 'extended'), {
    en: 'The dialect of regular expressions. Without it, they are `basic`.',
    ja: '正規表現の種類です。省略すると `basic` です。',
  }),
};

export const LOCAL_AGENT_SETTINGS = {
  maxJobs: setting('YAKAN_MAX_JOBS', 5, integer(1, 16384), {
    en: 'Jobs that `@SYSTEM` runs at once, until `ajsagtalt -c` gives it limits of its own.',
    ja: '`@SYSTEM` が同時に実行するジョブの数です。`ajsagtalt -c` で設定すると、その値が優先されます。',
  }),
};
