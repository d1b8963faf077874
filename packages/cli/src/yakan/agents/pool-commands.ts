import { jsonOption } from '../../arguments/common-options.ts';
import { wholeNumber } from '../../arguments/run-options.ts';
import type { Subcommand } from '../../arguments/subcommand.ts';
import { say } from '../../terminal/language.ts';

const POOL = { en: "The pool's name, as in da", ja: 'プールの名前（da に指定する名前）' };

export const poolCommand: Subcommand = {
  name: 'pool',
  summary: {
    en: 'Manage pools: destinations of flexible jobs whose hosts come and go',
    ja: 'プール（ホストが増減する、フレキシブルジョブの宛先）を管理します',
  },
  declare(command) {
    command
      .command('token')
      .description(
        say({
          en: 'Create the pool if need be, and print a token with which any number of hosts can join it',
          ja: '必要ならプールを作成し、何台のホストの参加にも使えるトークンを出力します',
        }),
      )
      .argument('<pool>', say(POOL))
      .option(
        '--max-jobs <n>',
        say({
          en: 'How many jobs each member runs at once (at first: 10)',
          ja: 'メンバーごとのジョブ実行多重度（初期値は 10）',
        }),
        wholeNumber('--max-jobs', 1),
      )
      .addOption(jsonOption())
      .action(async (pool: string, options: { maxJobs?: number; json?: true }) => {
        const { printPoolToken } = await import('./manage-pools.ts');
        await printPoolToken(pool, options);
      });
    command
      .command('list')
      .description(say({ en: 'List the pools', ja: 'プールを一覧表示します' }))
      .addOption(jsonOption())
      .action(async (options: { json?: true }) => {
        const { listPools } = await import('./manage-pools.ts');
        await listPools(options);
      });
    command
      .command('revoke')
      .description(
        say({
          en: "End a pool's token. Its members stay",
          ja: 'プールのトークンを無効にします。参加済みのメンバーは残ります',
        }),
      )
      .argument('<pool>', say(POOL))
      .action(async (pool: string) => {
        const { revokePool } = await import('./manage-pools.ts');
        await revokePool(pool);
      });
    command
      .command('delete')
      .description(
        say({
          en: 'Delete a pool with its members, and give up their jobs',
          ja: 'プールをメンバーごと削除し、そのジョブを打ち切ります',
        }),
      )
      .argument('<pool>', say(POOL))
      .action(async (pool: string) => {
        const { deletePool } = await import('./manage-pools.ts');
        await deletePool(pool);
      });
  },
};
