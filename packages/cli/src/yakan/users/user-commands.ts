import { LEVELS, type Level, type Message } from '@yakan/core-model';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { collect, jsonOption } from '../../arguments/common-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';
import { say } from '../../terminal/language.ts';
import type { GrantOptions, PasswordOptions } from './manage-users.ts';

export const userCommand: Subcommand = {
  name: 'user',
  summary: { en: 'Manage JP1 users and their levels', ja: 'JP1 ユーザーと権限レベルを管理します' },
  declare(command) {
    const about = (name: string, summary: Message): Command =>
      command
        .command(name)
        .description(say(summary))
        .argument('<name>', say({ en: 'The JP1 user', ja: 'JP1 ユーザー名' }));

    withGrant(about('add', { en: 'Add a user', ja: 'ユーザーを追加します' }))
      .addOption(passwordOption())
      .action(async (name: string, options: GrantOptions & PasswordOptions) =>
        (await import('./manage-users.ts')).addUser(name, options),
      );
    command
      .command('list')
      .description(say({ en: 'Show the users and their levels', ja: 'ユーザーと権限レベルを表示します' }))
      .addOption(jsonOption())
      .action(async ({ json }: { json?: true }) =>
        (await import('./manage-users.ts')).listUsers(json === true),
      );
    withGrant(about('grant', { en: 'Give a user a level', ja: '権限レベルを付与します' })).action(
      async (name: string, options: GrantOptions) =>
        (await import('./manage-users.ts')).changeLevels('users/grant', name, options),
    );
    withGrant(about('revoke', { en: 'Take a level from a user', ja: '権限レベルを取り消します' })).action(
      async (name: string, options: GrantOptions) =>
        (await import('./manage-users.ts')).changeLevels('users/revoke', name, options),
    );
    about('passwd', {
      en: "Change a password and end the user's sign-ins. All but administrators give the present one first",
      ja: 'パスワードを変更し、サインインを無効にします。管理者以外は、先に現在のパスワードを入力します',
    })
      .addOption(passwordOption())
      .action(async (name: string, options: PasswordOptions) =>
        (await import('./manage-users.ts')).changePassword(name, options),
      );
    about('remove', {
      en: 'Remove a user, with all tokens',
      ja: 'ユーザーとそのトークンを削除します',
    }).action(async (name: string) => (await import('./manage-users.ts')).removeUser(name));
  },
};

export function passwordOption(): Option {
  return new Option(
    '--password-stdin',
    say({
      en: 'Read the password from standard input instead of asking for it',
      ja: 'パスワードを対話入力ではなく標準入力から読み込みます',
    }),
  );
}

function withGrant(command: Command): Command {
  const level = new Option('--level <level>', say({ en: 'May be repeated', ja: '権限レベル（複数指定可）' }))
    .choices(LEVELS)
    .argParser((text, earlier: Level[] | undefined) => [...(earlier ?? []), parseLevel(text)])
    .makeOptionMandatory();
  const group = new Option(
    '--group <resource-group>',
    say({
      en: 'May be repeated. Without it, the level holds for every group',
      ja: 'JP1 資源グループ（複数指定可）。省略するとすべてのグループが対象です',
    }),
  ).argParser(collect);
  return command.addOption(level).addOption(group);
}

function parseLevel(text: string): Level {
  const level = LEVELS.find((each) => each === text);
  if (level) return level;
  const levels = LEVELS.join(', ');
  throw new InvalidArgumentError(
    say({ en: `The levels are ${levels}.`, ja: `権限レベルは ${levels} です。` }),
  );
}
