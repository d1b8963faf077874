import { askTraps } from '@yakan/service/processes/trap-control.ts';
import { defineCommand } from '../../arguments/declaration.ts';
import {
  chosenTraps,
  CLUSTER,
  clusterTraps,
  commandSite,
  NAMED_TRAP,
  TRAP_OPERAND,
  trapExitCode,
} from './log-traps/trap-commands.ts';

export default defineCommand({
  name: 'jevlogstop',
  group: 'events',
  summary: { en: 'Stop log file traps', ja: 'ログファイルトラップを停止します' },
  options: {
    w: { about: { en: 'Read the logs to their end first', ja: 'ログを末尾まで読んでから停止します' } },
    ...NAMED_TRAP,
    ...CLUSTER,
  },
  exclusive: [['a', 'cluster']],
  operands: TRAP_OPERAND,
  examples: [
    {
      line: 'jevlogstop -w -a app',
      about: { en: 'Stop one trap, missing no record', ja: '残りのログを処理してから停止' },
    },
  ],
  failureExitCode: trapExitCode(),
  async run({ options, operands, each, report, warn }) {
    const site = commandSite(warn);
    const stop = async (name: string | undefined, words: readonly string[]): Promise<void> => {
      await each(await chosenTraps(site.home, name, words), ({ id }) =>
        askTraps(site.home, 'stop', id, options.w),
      );
    };
    if (options.cluster) await each(clusterTraps(site, operands, report), ({ name }) => stop(name, []));
    else await stop(options.a, operands);
  },
});
