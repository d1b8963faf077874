import type { Api } from '@yakan/server';
import { createClient } from '@yakan/service/client/client.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines, printNote } from '../../terminal/output.ts';
import { formatTable } from '../../terminal/table.ts';
import { toTheMinute } from '../../terminal/times.ts';
import type { PasswordOptions } from './manage-users.ts';
import { PASSWORD, readSecrets } from './read-secrets.ts';

export interface TokenOptions {
  readonly label?: string;
  /** In minutes. */
  readonly expires?: number;
  readonly json?: true;
}

export type LoginOptions = TokenOptions & PasswordOptions;

const TITLES = [
  { en: 'ID', ja: 'ID' },
  { en: 'User', ja: 'ユーザー' },
  { en: 'Kind', ja: '種類' },
  { en: 'Created', ja: '作成日時' },
  { en: 'Expires', ja: '有効期限' },
  { en: 'Label', ja: '用途' },
];

export async function login(user: string, { passwordStdin, expires, json }: LoginOptions): Promise<void> {
  const [password = ''] = await readSecrets([PASSWORD], passwordStdin);
  // Signing in takes no token, so none has to be found.
  const client = createClient({ ...process.env, YAKAN_TOKEN: 'none' });
  printToken(await client.call('tokens/sign-in', { user, password, minutes: expires }), json);
}

export async function createToken(user: string | undefined, options: TokenOptions): Promise<void> {
  const { label, expires: minutes, json } = options;
  printToken(await createClient().call('tokens/create', { user, label, minutes }), json);
}

export async function listTokens(user: string | undefined, json: boolean): Promise<void> {
  const answer = await createClient().call('tokens/list', { user });
  const rows = answer.tokens.map((token) => [
    token.id,
    token.user,
    token.kind,
    timeText(token.createdAt),
    timeText(token.expiresAt),
    token.label ?? '',
  ]);
  if (json) printJson(answer);
  else if (rows.length > 0) printLines(formatTable([TITLES.map(say), ...rows]));
  else printNote(say({ en: 'There are no tokens.', ja: 'トークンはありません。' }));
}

export async function revokeToken(id: string): Promise<void> {
  await createClient().call('tokens/revoke', { id });
}

function printToken(issued: Api['tokens/create']['response'], json: boolean | undefined): void {
  if (json) {
    printJson(issued);
    return;
  }
  const { token, id, user, expiresAt } = issued;
  const end = expiresAt && timeText(expiresAt);
  printLines([token]);
  printNote(
    say({
      en: `Token ${id} of ${user}, valid until ${end ?? 'it is revoked'}. Set YAKAN_TOKEN to it; it is not shown again.`,
      ja: `${user} のトークン（ID: ${id}、有効期限: ${end ?? 'なし'}）です。再表示はできません。YAKAN_TOKEN に設定してください。`,
    }),
  );
}

function timeText(at: string | null): string {
  return at === null ? '-' : toTheMinute(at);
}
