import { isIP } from 'node:net';
import { isAbsolute } from 'node:path';
import {
  isTimeZone,
  type Message,
  SCHEDULER_EVENT_CLASSES,
  type SchedulerEventClass,
} from '@yakan/core-model';
import { splitUrls } from '@yakan/protocol/client/active-manager.ts';
import {
  isMailAddress,
  type MailProtocol,
  type MailServer,
  parseMailServer,
} from '@yakan/protocol/mail/mail-server.ts';
import { MAIL_SETTING_NAMES } from '@yakan/protocol/mail/mail-settings.ts';
import { zoneNamedBy } from './time-zone.ts';

export interface Setting<Value, Fallback> {
  /** The same in the environment and in the `config` file. */
  readonly name: string;
  readonly fallback: Fallback;
  /** Gives `undefined` for text that is not a value of this setting. */
  readonly parse: (text: string) => Value | undefined;
  readonly expected: Message;
  /** A bad value is not echoed, since it may hold a password. */
  readonly secret?: true;
}

type Syntax<Value> = Pick<Setting<Value, never>, 'parse' | 'expected' | 'secret'>;

function setting<Value, const Fallback>(
  name: string,
  fallback: Fallback,
  syntax: Syntax<Value>,
): Setting<Value, Fallback> {
  return { name, fallback, ...syntax };
}

function integer(min: number, max: number): Syntax<number> {
  return {
    parse: (text) => (/^\d+$/.test(text) && +text >= min && +text <= max ? +text : undefined),
    expected: { en: `a whole number from ${min} to ${max}`, ja: `${min}〜${max} の整数` },
  };
}

function oneOf<const Value extends string | number>(...values: Value[]): Syntax<Value> {
  return {
    parse: (text) => values.find((value) => String(value) === text),
    expected: { en: `one of ${values.join(', ')}`, ja: `${values.join('、')} のどれか` },
  };
}

function textThat(accepts: (text: string) => boolean, expected: Message): Syntax<string> {
  return { parse: (text) => (accepts(text) ? text : undefined), expected };
}

const databaseUrl: Syntax<string> = {
  // The store reads the rest, as libpq does.
  ...textThat((text) => /^postgres(ql)?:\/\//.test(text), {
    en: 'a URL such as postgres://user:password@host:5432/database, with special characters percent-encoded',
    ja: 'postgres://user:password@host:5432/database 形式の URL（記号はパーセントエンコード）',
  }),
  secret: true,
};

const managerUrl = textThat((text) => /^https?:\/\//.test(text) && URL.canParse(text), {
  en: 'a URL such as http://127.0.0.1:22252',
  ja: 'http://127.0.0.1:22252 形式の URL',
});

const managerUrls = textThat((text) => splitUrls(text).every((url) => managerUrl.parse(url) !== undefined), {
  en: 'a URL such as http://127.0.0.1:22252, or several separated by commas',
  ja: 'http://127.0.0.1:22252 形式の URL（複数ある場合はコンマ区切り）',
});

const token: Syntax<string> = {
  ...textThat((text) => /^[!-~]+$/.test(text), {
    en: 'printable ASCII without spaces',
    ja: '空白を含まない半角英数字と記号',
  }),
  secret: true,
};

const address = textThat((text) => text === 'localhost' || isIP(text) !== 0, {
  en: 'an IP address or localhost',
  ja: 'IP アドレスまたは localhost',
});

const absolutePath = textThat(isAbsolute, { en: 'an absolute path', ja: '絶対パス' });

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

const hostNames: Syntax<readonly string[]> = {
  parse(text) {
    const names = text.split(',').map((name) => name.trim().toLowerCase());
    return names.every((name) => /^[\w.-]+$/.test(name)) ? names : undefined;
  },
  expected: { en: 'host names separated by commas', ja: 'コンマで区切ったホスト名' },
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

function mailServer(protocol: MailProtocol): Syntax<MailServer> {
  const form = `${protocol}s://user:password@host:port`;
  return {
    parse: (text) => parseMailServer(text, protocol),
    expected: {
      en: `a URL such as ${form}, with special characters percent-encoded. ${protocol}:// may end in ?starttls=required or ?starttls=off`,
      ja: `${form} 形式の URL（記号はパーセントエンコード）。${protocol}:// には ?starttls=required または ?starttls=off を付けられます`,
    },
    secret: true,
  };
}

const mailAddress = textThat(isMailAddress, {
  en: 'an address such as batch@example.com',
  ja: 'batch@example.com 形式のメールアドレス',
});

const communities: Syntax<readonly string[]> = {
  parse: (text) => (/^[^\s,]+(, *[^\s,]+)*$/.test(text) ? text.split(/, */) : undefined),
  expected: { en: 'names separated by commas', ja: 'コンマで区切った名前' },
  secret: true,
};

/** With `_NAME` after it, each is a setting of the mail profile `NAME`. */
export const MAIL_ACCOUNT_SETTINGS = {
  smtp: setting(MAIL_SETTING_NAMES.smtp, undefined, mailServer('smtp')),
  from: setting(MAIL_SETTING_NAMES.from, undefined, mailAddress),
  imap: setting(MAIL_SETTING_NAMES.imap, undefined, mailServer('imap')),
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

export const SETTINGS = {
  databaseUrl: setting('YAKAN_DATABASE_URL', undefined, databaseUrl),
  listen: setting('YAKAN_LISTEN', '127.0.0.1', address),
  port: setting('YAKAN_PORT', 22252, integer(0, 65535)),
  allowPlainHttp: setting('YAKAN_ALLOW_PLAIN_HTTP', 'no', oneOf('yes', 'no')),
  /** Unset: those of `yakan certificate`, if it has been run. */
  certificateFile: setting('YAKAN_TLS_CERT', undefined, absolutePath),
  certificateKeyFile: setting('YAKAN_TLS_KEY', undefined, absolutePath),
  /** Unset: the home's own. */
  secretKeyFile: setting('YAKAN_SECRET_KEY_FILE', undefined, absolutePath),
  /** Unset: the address that the manager listens on, or else the host's name. */
  advertisedUrl: setting('YAKAN_ADVERTISED_URL', undefined, managerUrl),
  leaseSeconds: setting('YAKAN_LEASE_SECONDS', 6, integer(1, 3600)),
  url: setting('YAKAN_URL', undefined, managerUrls),
  token: setting('YAKAN_TOKEN', undefined, token),
  caFile: setting('YAKAN_CA_FILE', undefined, absolutePath),
  logicalHosts: setting('YAKAN_LOGICAL_HOSTS', undefined, hostNames),
  jobShell: setting('YAKAN_JOB_SHELL', undefined, absolutePath),
  transferDecoding: setting('YAKAN_TRANSFER_DECODING', 'yes', oneOf('yes', 'no')),
  transferDir: setting('YAKAN_TRANSFER_DIR', undefined, absolutePath),
  /** Unset: the host's. */
  zone: setting('TZ', undefined, tz),
  maxJobs: setting('YAKAN_MAX_JOBS', 5, integer(1, 16384)),
  maxOutputMb: setting('YAKAN_MAX_OUTPUT_MB', 2048, integer(1, 1_048_576)),
  /** The first is the default service. */
  services: setting('YAKAN_SERVICES', ['AJSROOT1'], serviceNames),
  scheduleHours: setting('YAKAN_SCHEDULE_HOURS', 48, oneOf(48, 24)),
  timeoutDays: setting('YAKAN_TIMEOUT_DAYS', 1, oneOf<1 | 2 | 'unlimited'>(1, 2, 'unlimited')),
  defaultPriority: setting('YAKAN_DEFAULT_PRIORITY', 1, oneOf(1, 2, 3, 4, 5)),
  ...MAIL_ACCOUNT_SETTINGS,
  mailCaFile: setting('YAKAN_MAIL_CA_FILE', undefined, absolutePath),
  /** Unset: no SNMP traps are received. */
  snmpPort: setting('YAKAN_SNMP_PORT', undefined, integer(0, 65535)),
  snmpListen: setting('YAKAN_SNMP_LISTEN', '127.0.0.1', address),
  snmpCommunities: setting('YAKAN_SNMP_COMMUNITIES', undefined, communities),
  logLevel: setting('YAKAN_LOG_LEVEL', 'info', oneOf('info', 'warn', 'error')),
  logDays: setting('YAKAN_LOG_DAYS', 90, integer(1, 36500)),
  historyDays: setting('YAKAN_HISTORY_DAYS', 400, integer(1, 36500)),
  /** Unset: the home's `log`. */
  schedulerLogDir: setting('YAKAN_SCHEDULER_LOG_DIR', undefined, absolutePath),
  eventDays: setting('YAKAN_EVENT_DAYS', 30, integer(1, 36500)),
  issuedEvents: setting('YAKAN_SCHEDULER_EVENTS', undefined, eventClasses),
  patternDialect: setting('YAKAN_REGEXP', undefined, oneOf('basic', 'extended')),
};

/** `YAKAN_VAR_DATA=/data` gives `$DATA$` its value in the jobs of this home's agent. */
export const VARIABLE_PREFIX = 'YAKAN_VAR_';
