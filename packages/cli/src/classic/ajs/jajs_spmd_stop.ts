import { defineCommand } from '../../arguments/declaration.ts';
import { choice } from '../../arguments/values.ts';
import { checkHost, HOST_OPTION, SCHEDULER_OPTION } from '../processes/product-options.ts';
import { chosen } from './operating/operate.ts';

export default defineCommand({
  name: 'jajs_spmd_stop',
  group: 'services',
  summary: {
    en: 'Stop Yakan, or only its scheduler services',
    ja: 'Yakan、またはスケジューラーサービスだけを停止します',
  },
  notes: [
    {
      en: 'Without -job or -kill, running jobs go on. With them, or with -n, the scheduler services stay stopped until jajs_spmd or ajsstart starts them.',
      ja: '-job も -kill も指定しない場合、実行中のジョブは続行します。-job、-kill、-n を指定した場合、スケジューラーサービスは jajs_spmd か ajsstart で起動するまで停止したままです。',
    },
  ],
  options: {
    ...HOST_OPTION,
    n: {
      value: choice('jajs_schd'),
      about: {
        en: 'Only scheduler services; the processes stay up',
        ja: 'スケジューラーサービスだけを停止します（プロセスは動作を続けます）',
      },
    },
    ...SCHEDULER_OPTION,
    job: {
      about: {
        en: 'Wait for the running jobs; their jobnets are interrupted',
        ja: '実行中のジョブの終了を待ちます（ジョブネットは中断されます）',
      },
    },
    kill: { about: { en: 'Kill the running jobnets', ja: '実行中のジョブネットを強制終了します' } },
  },
  exclusive: [['job', 'kill']],
  requires: { F: ['n'] },
  examples: [
    {
      line: 'jajs_spmd_stop -job',
      about: { en: 'Stop when no job is running any more', ja: '実行中のジョブがなくなってから停止' },
    },
  ],
  async run({ options, warn }) {
    checkHost(options.h);
    const mode = chosen(options, { job: 'jobs', kill: 'kill' }) ?? 'now';
    const { stopProcesses, stopSchedulers } = await import('../processes/product-control.ts');
    await (options.n ? stopSchedulers(options.F, mode) : stopProcesses(mode, warn));
  },
});
