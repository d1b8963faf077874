/**
 * The keys of a connection configuration file. The names down to ProxyAuthorization are JP1's. The other
 * names, and all values and defaults, are Yakan's choice.
 */
import { isIP } from 'node:net';
import type { SecureVersion } from 'node:tls';
import { choice, oneOf, SECOND_MS, type ValueSyntax } from '@yakan/core-model';
import type { Header } from '../../http/reply-head.ts';

export const DEFAULT_CONNECT_TIMEOUT_MS = 60 * SECOND_MS;

/** About as much as a timer can hold. */
const LONGEST_SECONDS = 2_000_000;
const SIZE_UNITS: Readonly<Record<string, number>> = { B: 1, K: 1024, M: 1024 ** 2, G: 1024 ** 3 };

function address(text: string, protocols: readonly string[]): URL | undefined {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  return url && protocols.includes(url.protocol) && url.username + url.password === '' ? url : undefined;
}

const text: ValueSyntax<string> = { parse: (value) => value, expected: { en: 'text', ja: '文字列' } };

const userName: ValueSyntax<string> = {
  parse: (value) => (value.includes(':') ? undefined : value),
  expected: { en: 'a name without a colon', ja: 'コロンを含まない名前' },
};

const SWITCH = choice(
  {
    y: true,
    yes: true,
    on: true,
    true: true,
    1: true,
    basic: true,
    n: false,
    no: false,
    off: false,
    false: false,
    0: false,
    none: false,
  },
  ['y', 'n'],
);

const onOrOff: ValueSyntax<boolean> = { ...SWITCH, parse: (value) => SWITCH.parse(value.toLowerCase()) };

/** In milliseconds. 0 is no limit. */
const seconds: ValueSyntax<number> = {
  parse: (value) => (/^\d+$/.test(value) && +value <= LONGEST_SECONDS ? +value * SECOND_MS : undefined),
  expected: { en: `seconds, from 0 to ${LONGEST_SECONDS}`, ja: `0〜${LONGEST_SECONDS} の秒数` },
};

/** In bytes. A bare number is taken as MiB: of the units that JP1 may mean, it refuses no reply wrongly. */
const size: ValueSyntax<number> = {
  parse(value) {
    const [, count, unit = 'M'] = /^(\d+)([BKMG])?$/.exec(value.toUpperCase()) ?? [];
    return count === undefined ? undefined : +count * (SIZE_UNITS[unit] ?? 1);
  },
  expected: {
    en: 'a number of MiB, or one followed by B, K, M or G',
    ja: 'MiB 単位の数、または B・K・M・G を付けた数',
  },
};

const header: ValueSyntax<Header> = {
  parse(value) {
    const [, name, content = ''] = /^([\w!#$%&'*+.^`|~-]+):\s*((?:\t|\P{Cc})*)$/u.exec(value) ?? [];
    return name === undefined || /^(content-length|transfer-encoding)$/i.test(name)
      ? undefined
      : [name, content];
  },
  expected: {
    en: 'Name: value, for any header but Content-Length and Transfer-Encoding',
    ja: '「名前: 値」の形式のヘッダー（Content-Length と Transfer-Encoding 以外）',
  },
};

export const CONNECTION_KEYS = {
  URL: {
    parse: (value: string) => address(value, ['http:', 'https:']),
    expected: {
      en: 'an http or https URL without a user name or password',
      ja: 'ユーザー名とパスワードを含まない http または https の URL',
    },
  },
  HttpVer: oneOf('1.0', '1.1'),
  ConnectTimeout: seconds,
  Timeout: seconds,
  MaximumReceivedDataSize: size,
  ClientBindAddrIP: {
    parse: (value: string) => (isIP(value) === 0 ? undefined : value),
    expected: { en: 'an IP address', ja: 'IP アドレス' },
  },
  Header: header,
  Authorization: onOrOff,
  UserName: userName,
  UserPass: text,
  Proxy: {
    parse: (value: string) => address(value.includes('://') ? value : `http://${value}`, ['http:']),
    expected: { en: 'host:port', ja: '「ホスト名:ポート番号」' },
  },
  ProxyAuthorization: onOrOff,
  ProxyUserName: userName,
  ProxyUserPass: text,
  CAFile: text,
  CRLFile: text,
  MinTLSVersion: choice<SecureVersion>({
    '1.0': 'TLSv1',
    '1.1': 'TLSv1.1',
    '1.2': 'TLSv1.2',
    '1.3': 'TLSv1.3',
  }),
} as const satisfies Record<string, ValueSyntax<unknown>>;
