import { createHash } from 'node:crypto';
import { YakanError } from '@yakan/core-model';
import { z } from 'zod';

/** The most that every list can give at once. */
const LARGEST_PAGE = 2000;

export const pageRequest = z
  .strictObject({
    size: z.int().min(1).max(LARGEST_PAGE).default(100).describe('The most items to answer with.'),
    token: z.string().max(200).nullish().describe('The `nextPage` of the answer before.'),
  })
  .optional()
  .describe('Asks for one page of the list.');

export type WithPage<Request> = (string extends keyof Request ? unknown : Request) & {
  page?: z.input<typeof pageRequest>;
};

export type Page<Response> = Response & {
  /** Only if `page` was given: the `page.token` of the next page, or `null` after the last. */
  readonly nextPage?: string | null;
};

/** For each member that is a list, what tells one of its items from the others. */
export type Identities<Response> = {
  readonly [Member in keyof Response]?: Response[Member] extends readonly (infer Item)[]
    ? (item: Item) => unknown
    : never;
};

export const byName = ({ name }: { readonly name: string }): string => name;
export const byPath = ({ path }: { readonly path: string }): string => path;

/**
 * A token names the items on either side of the cut and not a position, so what is added or removed
 * between two requests shifts nothing.
 */
export function pageOf<Response>(
  response: Response,
  identities: NoInfer<Identities<Response>>,
  asked: z.output<typeof pageRequest>,
): Page<Response> {
  if (!asked) return response as Page<Response>;

  const items = identified(response, identities);
  const start = asked.token ? resumeAt(items, asked.token) : 0;
  const end = start + asked.size;
  const shown = items.slice(start, end);
  const lists = Object.keys(identities).map((member): [string, unknown[]] => [
    member,
    shown.filter((each) => each.member === member).map(({ item }) => item),
  ]);
  const [last, next] = [items[end - 1], items[end]];
  const nextPage = last && next ? `${digest(last)}.${digest(next)}` : null;
  return { ...response, ...Object.fromEntries(lists), nextPage };
}

/** The members that ask for a page in the operation's own terms. */
export function cursorOf(
  request: object,
  cursor: string,
  { token, size }: NonNullable<z.output<typeof pageRequest>>,
): object {
  if ('limit' in request) throw sizeTwice();
  if (token && !/^\d{1,15}$/.test(token)) throw notAToken();
  return token ? { [cursor]: Number(token), limit: size } : { limit: size };
}

interface Identified {
  readonly member: string;
  readonly item: unknown;
  readonly identity: string;
}

function identified<Response>(response: Response, identities: Identities<Response>): Identified[] {
  const counts = new Map<string, number>();
  return Object.entries(identities as Record<string, (item: unknown) => unknown>).flatMap(
    ([member, identityOf]) =>
      (response[member as keyof Response] as readonly unknown[]).map((item) => {
        const name = JSON.stringify([member, identityOf(item)]);
        const count = (counts.get(name) ?? 0) + 1;
        counts.set(name, count);
        return { member, item, identity: `${name}${count}` };
      }),
  );
}

function digest({ identity }: Identified): string {
  return createHash('sha256').update(identity).digest('hex').slice(0, 16);
}

function resumeAt(items: readonly Identified[], token: string): number {
  const [, last, next] = /^([\da-f]{16})\.([\da-f]{16})$/.exec(token) ?? [];
  if (!last) throw notAToken();
  for (const [index, item] of items.entries()) {
    const found = digest(item);
    if (found === last) return index + 1;
    if (found === next) return index;
  }
  throw new YakanError(
    'wrong-state',
    {
      en: 'The list has changed, and no longer has the place where the last page ended.',
      ja: '一覧が変更されたため、前のページの続きの位置が見つかりません。',
    },
    { en: 'Start again from the first page.', ja: '最初のページから取得し直してください。' },
  );
}

function notAToken(): YakanError {
  return new YakanError('bad-argument', {
    en: 'page.token must be the nextPage of an answer to the same request.',
    ja: 'page.token には、同じ要求に対する応答の nextPage を指定してください。',
  });
}

function sizeTwice(): YakanError {
  return new YakanError('bad-argument', {
    en: 'Give either page or limit, not both.',
    ja: 'page と limit は同時に指定できません。',
  });
}
