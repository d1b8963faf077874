/** A database URL, read by libpq's rules, so that what works with psql works here. */
import { existsSync } from 'node:fs';
import { userInfo } from 'node:os';
import { type Message, YakanError } from '@yakan/core-model';

const TLS_VERSION = /^TLSv1(\.[123])?$/;
const NUMBER = /^\d{1,6}$/;

/** Each with the environment variable that stands in for it, and the values that Yakan can honour. */
// prettier-ignore
const PARAMETERS = {
  host:                      ['PGHOST'],
  hostaddr:                  [],
  port:                      ['PGPORT', /^[\d,]+$/],
  dbname:                    ['PGDATABASE'],
  user:                      ['PGUSER'],
  password:                  ['PGPASSWORD'],
  passfile:                  ['PGPASSFILE'],
  options:                   ['PGOPTIONS'],
  application_name:          ['PGAPPNAME'],
  fallback_application_name: [],
  connect_timeout:           ['PGCONNECT_TIMEOUT', NUMBER],
  target_session_attrs:      [undefined, /^(any|read-write|primary)$/],
  // `no-verify` is node-postgres's word.
  sslmode:                   ['PGSSLMODE', /^(disable|allow|prefer|require|verify-ca|verify-full|no-verify)$/],
  sslrootcert:               ['PGSSLROOTCERT'],
  sslcert:                   ['PGSSLCERT'],
  sslkey:                    ['PGSSLKEY'],
  sslpassword:               [],
  sslcertmode:               [undefined, /^(disable|allow)$/],
  sslcrl:                    ['PGSSLCRL'],
  sslcrldir:                 ['PGSSLCRLDIR'],
  sslnegotiation:            ['PGSSLNEGOTIATION', /^(postgres|direct)$/],
  ssl_min_protocol_version:  ['PGSSLMINPROTOCOLVERSION', TLS_VERSION],
  ssl_max_protocol_version:  ['PGSSLMAXPROTOCOLVERSION', TLS_VERSION],
  channel_binding:           ['PGCHANNELBINDING', /^(disable|prefer|require)$/],
  keepalives:                [undefined, /^[01]$/],
  keepalives_idle:           [undefined, NUMBER],
  // These change nothing. A dead connection is found by asking the server, and text is always UTF-8.
  keepalives_interval:       [undefined, NUMBER],
  keepalives_count:          [undefined, NUMBER],
  tcp_user_timeout:          [undefined, NUMBER],
  client_encoding:           [undefined, /^(utf-?8|auto)$/i],
  gssencmode:                [undefined, /^(disable|prefer)$/],
  load_balance_hosts:        [undefined, /^disable$/],
  sslsni:                    [undefined, /^1$/],
  sslcompression:            [undefined, /^[01]$/],
  uselibpqcompat:            [],
} satisfies Record<string, readonly [variable?: string, values?: RegExp]>;

type Name = keyof typeof PARAMETERS;
export type Parameters = { readonly [Key in Name]?: string };

export interface Host {
  /** A name, an address, or the folder of a socket. The certificate is checked against it. */
  readonly name: string;
  /** Where to connect, which `hostaddr` may set apart. */
  readonly address: string;
  readonly port: number;
  /** For messages. */
  readonly label: string;
}

export interface DatabaseUrl {
  readonly hosts: readonly Host[];
  readonly parameters: Parameters & { readonly user: string; readonly dbname: string };
}

const FORM = /^postgres(?:ql)?:\/\/(?:([^:/]*)(?::([^/]*))?@)?([^/?]*)(?:\/([^?]*))?(?:\?(.*))?$/s;
const HOST_AND_PORT = /^(?:\[([^\]]+)\]|([^:]*))(?::(\d*))?$/;
const SOCKET_FOLDERS = ['/var/run/postgresql', '/tmp'];

/** No error repeats a value, since a password that is not encoded may land anywhere. */
export function parseDatabaseUrl(url: string, env: NodeJS.ProcessEnv = process.env): DatabaseUrl {
  const [whole, user, password, authority = '', dbname, query = ''] = FORM.exec(url) ?? [];
  const places = authority.split(',').map((place) => HOST_AND_PORT.exec(place));
  if (whole === undefined || places.includes(null)) throw badUrl(BAD_FORM);
  const host = places.map((place) => place?.[1] ?? place?.[2]).join();
  const port = places.map((place) => place?.[3]).join();
  const written = [...Object.entries({ user, password, host, port, dbname }), ...pairsOf(query)];
  const given = new Map<string, string>();
  for (const [name, [variable]] of Object.entries<readonly [string?, RegExp?]>(PARAMETERS)) {
    const value = variable && env[variable];
    if (value) given.set(name, value);
  }
  for (const [name, value] of written) if (value) given.set(name, decoded(value));
  for (const [name, value] of given) check(name, value);

  const parameters: Parameters = Object.fromEntries(given);
  const name = parameters.user ?? userInfo().username;
  return {
    hosts: hostsOf(parameters),
    parameters: { ...parameters, user: name, dbname: parameters.dbname ?? name },
  };
}

export function isSocket({ address }: Host): boolean {
  return address.startsWith('/');
}

function pairsOf(query: string): (readonly [string, string])[] {
  return query
    .split('&')
    .filter(Boolean)
    .map((pair) => {
      const [, name, value] = /^(\w+)=(.*)$/s.exec(pair) ?? [];
      if (name === undefined || value === undefined) throw badUrl(BAD_FORM);
      // libpq takes these older spellings too.
      if (name !== 'ssl' && name !== 'requiressl') return [name, value];
      return /^(true|1)$/.test(value)
        ? ['sslmode', 'require']
        : /^(false|0)$/.test(value)
          ? ['sslmode', '']
          : [name, value];
    });
}

function check(name: string, value: string): void {
  if (!Object.hasOwn(PARAMETERS, name))
    throw badUrl({
      en: `Yakan does not take the parameter ${name}`,
      ja: `パラメーター ${name} は使用できません`,
    });
  const [, values]: readonly [string?, RegExp?] = PARAMETERS[name as Name];
  if (values && !values.test(value))
    throw badUrl({
      en: `Yakan does not take this value of ${name}`,
      ja: `${name} の値が正しくないか、使用できない値です`,
    });
}

function hostsOf({ host = '', hostaddr = '', port = '' }: Parameters): Host[] {
  // The path of a home may hold a comma.
  const names = host.startsWith('/') && existsSync(host) ? [host] : host.split(',');
  const [addresses, ports] = [hostaddr.split(','), port.split(',')];
  const count = Math.max(names.length, addresses.length);
  if ((ports.length > 1 && ports.length !== count) || ports.some((each) => Number(each) > 65535))
    throw badUrl(BAD_FORM);
  return Array.from({ length: count }, (_, index) => {
    const number = Number(ports[ports.length > 1 ? index : 0] || 5432);
    const name = names[index] || addresses[index] || usualHost(number);
    const address = addresses[index] || name;
    return { name, address, port: number, label: `${address}:${number}` };
  });
}

function usualHost(port: number): string {
  return SOCKET_FOLDERS.find((folder) => existsSync(`${folder}/.s.PGSQL.${port}`)) ?? 'localhost';
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw badUrl({
      en: 'a % is not part of a percent-encoded character',
      ja: 'パーセントエンコードでない % があります',
    });
  }
}

const BAD_FORM: Message = {
  en: 'it is not of the form postgres://user:password@host:port/database?name=value',
  ja: 'postgres://user:password@host:port/database?name=value の形式ではありません',
};

export function badUrl(fault: Message): YakanError {
  return new YakanError(
    'bad-setting',
    {
      en: `YAKAN_DATABASE_URL cannot be used: ${fault.en}.`,
      ja: `YAKAN_DATABASE_URL を使用できません: ${fault.ja}。`,
    },
    {
      en: 'Percent-encode special characters. PG variables such as PGSSLMODE count too. docs/guide/service.md lists the parameters.',
      ja: '記号はパーセントエンコードしてください。PGSSLMODE などの環境変数も読み込まれます。パラメーターの一覧は docs/guide/service.md にあります。',
    },
  );
}
