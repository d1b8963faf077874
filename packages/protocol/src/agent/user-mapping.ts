/** User mapping as JP1/Base writes it: lines of `JP1-user:server-host:OS-user[,OS-user...]`. */
import { badLine, decodeTextFile, splitLines } from '@yakan/core-model';

/** Stands for every JP1 user, or every host. */
const ANY_NAME = '*';

export interface UserMapping {
  readonly user: string;
  /** The host of the manager that asks for the job. */
  readonly host: string;
  /** The first is the primary one, for jobs without `un`. */
  readonly osUsers: readonly [string, ...string[]];
}

/** Its lines: comments and blank ones too, so that an edit keeps them. */
export type MappingFile = readonly { readonly text: string; readonly mapping?: UserMapping }[];

const NAME = /^[^\s\p{Cc}:,*;#][^\p{Cc}:,*]*(?<!\s)$/u;

/** One faulty line refuses the whole file: it may be the line that was meant to confine a user. */
export function parseMappingFile(bytes: Uint8Array, file: string): MappingFile {
  const seen = new Map<string, number>();
  return splitLines(decodeTextFile(file, bytes).text).map((text, index) => {
    const place = { file, line: index + 1 };
    if (/^\s*([;#]|$)/.test(text)) return { text };
    const mapping = parseLine(text);
    if (mapping === undefined) {
      throw badLine(place, {
        en: 'a user mapping is written JP1-user:server-host:OS-user[,OS-user...]',
        ja: 'ユーザーマッピングは「JP1ユーザー名:サーバホスト名:OSユーザー名[,OSユーザー名...]」の形式で記述してください',
      });
    }
    const key = mappingKey(mapping);
    const first = seen.get(key);
    if (first !== undefined) {
      throw badLine(place, {
        en: `${key} is already mapped on line ${first}`,
        ja: `${key} は ${first} 行目で定義済みです`,
      });
    }
    seen.set(key, index + 1);
    return { text, mapping };
  });
}

function parseLine(text: string): UserMapping | undefined {
  const [user = '', host = '', list = '', extra] = text.split(':').map((field) => field.trim());
  const [primary = '', ...others] = list.split(',').map((name) => name.trim());
  const mapping: UserMapping = { user, host, osUsers: [primary, ...others] };
  return extra === undefined && badMappingName(mapping) === undefined ? mapping : undefined;
}

/** The first name that a line could not hold. */
export function badMappingName({ user, host, osUsers }: UserMapping): string | undefined {
  const names = [...[user, host].filter((name) => name !== ANY_NAME), ...osUsers];
  return names.find((name) => !NAME.test(name));
}

export function formatMapping({ user, host, osUsers }: UserMapping): string {
  return `${user}:${host}:${osUsers.join(',')}`;
}

/** Equal for two mappings of the same user and host. Host names have no case. */
export function mappingKey({ user, host }: Pick<UserMapping, 'user' | 'host'>): string {
  return `${user}:${host.toLowerCase()}`;
}

/** The most specific line alone decides, and a named user is more specific than a named host. */
export function findMapping(lines: MappingFile, user: string, host: string): UserMapping | undefined {
  const byKey = new Map(lines.flatMap(({ mapping }) => (mapping ? [[mappingKey(mapping), mapping]] : [])));
  return [user, ANY_NAME]
    .flatMap((name) => [host, ANY_NAME].map((from) => byKey.get(mappingKey({ user: name, host: from }))))
    .find((mapping) => mapping !== undefined);
}
