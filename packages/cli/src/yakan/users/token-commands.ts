import { InvalidArgumentError, Option } from 'commander';
import { jsonOption } from '../../arguments/common-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';
import { say } from '../../terminal/language.ts';
import type { LoginOptions, TokenOptions } from './manage-tokens.ts';
import { passwordOption } from './user-commands.ts';

const MINUTES_OF: Readonly<Record<string, number>> = { m: 1, h: 60, d: 24 * 60 };

export const loginCommand: Subcommand = {
  name: 'login',
  summary: {
    en: 'Exchange a password for a token, and print it for YAKAN_TOKEN',
    ja: 'パスワードでサインインし、YAKAN_TOKEN に設定するトークンを出力します',
  },
  declare(command) {
    command
      .argument('<name>', say({ en: 'The JP1 user', ja: 'JP1 ユーザー名' }))
      .addOption(passwordOption())
      .addOption(expiresOption(say({ en: 'Default 12h, at most 30d', ja: '既定は 12h、最長 30d' })))
      .addOption(jsonOption())
      .action(async (name: string, options: LoginOptions) => {
        const { login } = await import('./manage-tokens.ts');
        await login(name, options);
      });
  },
};

export const tokenCommand: Subcommand = {
  name: 'token',
  summary: { en: 'Manage API tokens', ja: 'API トークンを管理します' },
  declare(command) {
    command
      .command('create')
      .description(say({ en: 'Print a new token, once', ja: '新しいトークンを一度だけ出力します' }))
      .argument('[name]', say({ en: 'The JP1 user, if not yourself', ja: 'JP1 ユーザー名（省略時は自分）' }))
      .option('--label <text>', say({ en: 'What it is for', ja: '用途' }))
      .addOption(expiresOption(say({ en: 'Default: until it is revoked', ja: '既定は無期限' })))
      .addOption(jsonOption())
      .action(async (name: string | undefined, options: TokenOptions) => {
        const { createToken } = await import('./manage-tokens.ts');
        await createToken(name, options);
      });
    command
      .command('list')
      .description(say({ en: 'Show the tokens, without their secrets', ja: 'トークンの一覧を表示します' }))
      .argument('[name]', say({ en: 'Only those of this JP1 user', ja: 'この JP1 ユーザーのものだけ' }))
      .addOption(jsonOption())
      .action(async (name: string | undefined, { json }: { json?: true }) => {
        const { listTokens } = await import('./manage-tokens.ts');
        await listTokens(name, json === true);
      });
    command
      .command('revoke')
      .description(say({ en: 'End a token at once', ja: 'トークンを直ちに無効にします' }))
      .argument(
        '<id>',
        say({ en: 'As `yakan token list` shows it', ja: '`yakan token list` に表示される ID' }),
      )
      .action(async (id: string) => {
        const { revokeToken } = await import('./manage-tokens.ts');
        await revokeToken(id);
      });
  },
};

/** Its value is in minutes. */
function expiresOption(limits: string): Option {
  const meaning = say({
    en: 'How long it lasts, such as 30m, 8h or 90d. ',
    ja: '有効期間（例: 30m、8h、90d）。',
  });
  return new Option('--expires <duration>', meaning + limits).argParser((text) => {
    const [, count, unit = ''] = /^([1-9]\d*)([mhd])$/.exec(text) ?? [];
    const minutes = MINUTES_OF[unit];
    if (minutes) return Number(count) * minutes;
    throw new InvalidArgumentError(
      say({ en: 'Write it as 30m, 8h or 90d.', ja: '30m、8h、90d のように指定してください。' }),
    );
  });
}
