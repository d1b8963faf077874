import { defineCommand } from '../../arguments/declaration.ts';
import { sharedOptions, UNITS } from '../../arguments/shared-options.ts';
import { chosen, operate } from './operating/operate.ts';

export default defineCommand({
  name: 'ajssuspend',
  group: 'running',
  summary: {
    en: 'Suspend a registered root jobnet for editing, or resume it',
    ja: '実行登録中のルートジョブネットを編集のためにサスペンド、またはサスペンド解除します',
  },
  options: {
    ...sharedOptions('F'),
    S: {
      about: {
        en: 'Suspend: nothing new starts, and running jobs go on',
        ja: 'サスペンドします（新しいユニットは開始せず、実行中のジョブは続行します）',
      },
    },
    n: { about: { en: 'Even if it is running', ja: '実行中でもサスペンドします' } },
    C: { about: { en: 'Resume', ja: 'サスペンドを解除します' } },
    r: {
      about: {
        en: 'Run the units that were added to a running jobnet (default)',
        ja: '実行中のジョブネットに追加したユニットを実行します（デフォルト）',
      },
    },
    h: { about: { en: 'Hold them', ja: '追加したユニットを保留します' } },
    p: { about: { en: 'Leave them out of this run', ja: '追加したユニットを今回は実行しません' } },
    U: {
      about: {
        en: 'Purge the records of deleted units. Yakan needs no purge, and only checks the names',
        ja: '削除済みユニットのレコードを消去します。Yakan では不要なため、名前の確認だけを行います',
      },
    },
    ...sharedOptions('R', 'E', 'T'),
  },
  exactlyOne: [['S', 'C', 'U']],
  exclusive: [['r', 'h', 'p']],
  requires: { n: ['S'], r: ['C'], h: ['C'], p: ['C'] },
  operands: { ...UNITS, name: 'jobnet' },
  examples: [
    {
      line: 'ajssuspend -S -n /grp/net',
      about: { en: 'Suspend a running jobnet', ja: '実行中のジョブネットをサスペンド' },
    },
    {
      line: 'ajssuspend -C -h /grp/net',
      about: { en: 'Resume it with the new units held', ja: '追加したユニットを保留して解除' },
    },
  ],
  async run(invocation) {
    const { options, client, eachUnit } = invocation;
    if (options.U) {
      await eachUnit((target) => client.call('units/list', target));
      return;
    }
    await operate(invocation, (target) =>
      options.S
        ? client.call('registrations/suspend', { ...target, evenIfRunning: options.n })
        : client.call('registrations/resume', {
            ...target,
            added: chosen(options, { h: 'hold', p: 'cancel' }),
          }),
    );
  },
});
