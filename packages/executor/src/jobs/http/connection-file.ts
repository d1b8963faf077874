import type { SecureVersion } from 'node:tls';
import { encodeText, type Message, plainText, shiftJisLength, statementLines } from '@yakan/core-model';
import type { Route } from '../../http/connect.ts';
import type { Header } from '../../http/reply-head.ts';
import { CONNECTION_KEYS, DEFAULT_CONNECT_TIMEOUT_MS } from './connection-keys.ts';
import { FILE_LIMITS } from './file-limits.ts';
import { HttpFault } from './return-codes.ts';

type Key = keyof typeof CONNECTION_KEYS;
type ValueOf<Name extends Key> = NonNullable<ReturnType<(typeof CONNECTION_KEYS)[Name]['parse']>>;
type Values = { [Name in Key]?: ValueOf<Name>[] };

const KEY_NAMES = new Map(Object.keys(CONNECTION_KEYS).map((key) => [key.toLowerCase(), key as Key]));

/** A limit of 0 is none. */
export interface Connection extends Route {
  readonly version: string;
  readonly connectTimeoutMs: number;
  readonly timeoutMs: number;
  readonly maxBodyBytes: number;
  /** Each character of a value stands for one byte of the file. */
  readonly headers: readonly Header[];
  readonly authorization?: string;
  readonly caFile?: string;
  readonly crlFile?: string;
  readonly minTlsVersion: SecureVersion;
}

/** A fault names its line and never shows it, since the file holds passwords. */
export function parseConnectionFile(
  bytes: Uint8Array,
  file: string,
  warn: (warning: Message) => void,
): Connection {
  const { text, encoding } = plainText(bytes, (line, cause) => fault(`${file}:${line}`, cause));
  if (shiftJisLength(text) > FILE_LIMITS.connection) {
    throw fault(file, {
      en: `it has more than ${FILE_LIMITS.connection} bytes, counted as in Shift_JIS`,
      ja: `Shift_JIS に換算して ${FILE_LIMITS.connection} バイトを超えています`,
    });
  }
  const values = readValues(text, file, warn);
  const asWritten = (value: string): Buffer =>
    Buffer.from(encodeText(value, encoding.startsWith('utf-16') ? 'utf-8' : encoding));
  const required = <Name extends Key>(key: Name): ValueOf<Name> => {
    const value = values[key]?.[0];
    if (value !== undefined) return value;
    throw fault(file, { en: `${key} is missing`, ja: `${key} の指定がありません` });
  };
  const basic = (prefix: '' | 'Proxy'): string | undefined => {
    if (values[`${prefix}Authorization`]?.[0] !== true) return undefined;
    const credentials = `${required(`${prefix}UserName`)}:${values[`${prefix}UserPass`]?.[0] ?? ''}`;
    return `Basic ${asWritten(credentials).toString('base64')}`;
  };

  const proxy = values.Proxy?.[0];
  return {
    url: required('URL'),
    version: values.HttpVer?.[0] ?? '1.1',
    connectTimeoutMs: values.ConnectTimeout?.[0] ?? DEFAULT_CONNECT_TIMEOUT_MS,
    timeoutMs: values.Timeout?.[0] ?? 0,
    maxBodyBytes: values.MaximumReceivedDataSize?.[0] ?? 0,
    localAddress: values.ClientBindAddrIP?.[0],
    headers: (values.Header ?? []).map(([name, value]) => [name, asWritten(value).toString('latin1')]),
    authorization: basic(''),
    proxy: proxy && { url: proxy, authorization: basic('Proxy') },
    caFile: values.CAFile?.[0],
    crlFile: values.CRLFile?.[0],
    minTlsVersion: values.MinTLSVersion?.[0] ?? 'TLSv1.2',
  };
}

function readValues(text: string, file: string, warn: (warning: Message) => void): Values {
  const values: Partial<Record<Key, unknown[]>> = {};
  for (const statement of statementLines(text, '#;')) {
    const place = `${file}:${statement.line}`;
    const [, name, written] = /^([^=]*)=(.*)$/s.exec(statement.written) ?? [];
    if (name === undefined || written === undefined) {
      throw fault(place, { en: 'expected Key=value', ja: '「項目名=値」の形式で記述してください' });
    }
    // JP1's model file lists every key, most of them empty.
    if (written.trim() === '') continue;
    const key = KEY_NAMES.get(name.trim().toLowerCase());
    if (key === undefined) {
      const known = [...KEY_NAMES.values()].join(', ');
      warn({
        en: `${place}: the key is unknown, and has no effect. The keys are ${known}`,
        ja: `${place}: 不明な項目のため無視します。指定できる項目: ${known}`,
      });
      continue;
    }
    if (key !== 'Header' && key in values) {
      throw fault(place, { en: `${key} is given twice`, ja: `${key} が重複しています` });
    }
    const { parse, expected } = CONNECTION_KEYS[key];
    const value = parse(key.endsWith('UserPass') ? written : written.trim());
    if (value === undefined) {
      throw fault(place, {
        en: `${key} must be ${expected.en}`,
        ja: `${key} に指定できる値: ${expected.ja}`,
      });
    }
    (values[key] ??= []).push(value);
  }
  return values as Values;
}

function fault(place: string, { en, ja }: Message): HttpFault {
  return new HttpFault('connection-file', { en: `${place}: ${en}`, ja: `${place}: ${ja}` });
}
