import { YakanError } from '@yakan/core-model';
import { defineCommand } from '../../arguments/declaration.ts';
import { choice } from '../../arguments/values.ts';
import { checkHost, HOST_OPTION, SCHEDULER_OPTION } from '../processes/product-options.ts';
import { chosen } from './operating/operate.ts';

export default defineCommand({
  name: 'jajs_spmd',
  group: 'services',
  summary: { en: 'Start Yakan and its scheduler services', ja: 'Yakan とスケジューラーサービスを起動します' },
  notes: [
    {
      en: 'It does what `yakan start` does, and also starts the scheduler services that ajsstop has stopped. -warm, -cold and -disaster are refused for what is already running.',
      ja: '`yakan start` と同じ処理に加えて、ajsstop で停止したスケジューラーサービスも起動します。動作中のものに -warm、-cold、-disaster は指定できません。',
    },
  ],
  options: {
    ...HOST_OPTION,
    n: {
      value: choice('jajs_agtd', 'jajs_schd'),
      about: {
        en: 'jajs_agtd: only the processes. jajs_schd: only scheduler services',
        ja: 'jajs_agtd はプロセスだけ、jajs_schd はスケジューラーサービスだけを起動します',
      },
    },
    ...SCHEDULER_OPTION,
    hot: {
      about: { en: 'What was running goes on (default)', ja: '実行中だったものを続行します（デフォルト）' },
    },
    warm: {
      about: {
        en: 'Jobs that were running become unknown, and their jobnets are interrupted',
        ja: '実行中だったジョブを終了状態不明にし、そのジョブネットを中断します',
      },
    },
    cold: {
      about: { en: 'Erase all registrations and results', ja: '実行登録と実行結果をすべて削除します' },
    },
    disaster: {
      about: {
        en: 'A warm start with execution suppressed, until ajsalter -s none',
        ja: 'ジョブの実行を抑止してウォームスタートします（ajsalter -s none で解除）',
      },
    },
    q: {
      value: choice('clear', 'noclear'),
      about: {
        en: 'Accepted; there are no submit jobs to clear',
        ja: '指定できますが、消去するサブミットジョブはありません',
      },
    },
    HA: { about: { en: 'Accepted; it has no effect', ja: '指定できますが、動作は変わりません' } },
  },
  exclusive: [['hot', 'warm', 'cold', 'disaster']],
  requires: { F: ['n'] },
  examples: [
    { line: 'jajs_spmd', about: { en: 'Start whatever is stopped', ja: '停止しているものをすべて起動' } },
    {
      line: 'jajs_spmd -n jajs_schd -F AJSROOT2 -warm',
      about: { en: 'Warm-start one scheduler service', ja: 'スケジューラーサービス 1 つをウォームスタート' },
    },
  ],
  async run(invocation) {
    const { options } = invocation;
    const mode = chosen(options, { warm: 'warm', cold: 'cold', disaster: 'disaster' }) ?? 'hot';
    checkHost(options.h);
    if (options.n === 'jajs_agtd' && (options.F !== undefined || mode !== 'hot')) {
      throw new YakanError('bad-argument', {
        en: '-F, -warm, -cold and -disaster are for scheduler services, not for -n jajs_agtd.',
        ja: '-F、-warm、-cold、-disaster はスケジューラーサービス用のため、-n jajs_agtd には指定できません。',
      });
    }
    const { startProcesses, startSchedulers } = await import('../processes/product-control.ts');
    if (options.n !== 'jajs_schd') await startProcesses(mode);
    // A new manager has already given its services the warm or cold start.
    if (options.n !== 'jajs_agtd') await startSchedulers(options.F, options.n ? mode : 'hot', invocation);
  },
});
