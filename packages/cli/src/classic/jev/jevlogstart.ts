import { askTraps } from '@yakan/service/processes/trap-control.ts';
import { defineCommand } from '../../arguments/declaration.ts';
import { printLines } from '../../terminal/output.ts';
import { CLUSTER, clusterTraps, commandSite, trapExitCode } from './log-traps/trap-commands.ts';
import { TRAP_OPTIONS, trapOf } from './log-traps/trap-options.ts';

export default defineCommand({
  name: 'jevlogstart',
  group: 'events',
  summary: {
    en: "Start turning a log's records into JP1 events, and print the trap's ID",
    ja: 'ログファイルトラップを起動し、その ID を出力します',
  },
  options: { ...TRAP_OPTIONS, ...CLUSTER },
  excludes: { cluster: ['f', 't', 'm', 'h', 'n', 'p', 'r', 's', 'a'] },
  operands: {
    name: 'log-file',
    kind: 'file',
    count: 'any',
    about: { en: 'Up to 100 logs', ja: '監視するログファイル (100 個まで)' },
  },
  examples: [
    {
      line: 'jevlogstart -f app.conf -a app /var/log/app.log',
      about: { en: 'Trap what app.conf asks for', ja: 'app.conf の条件でトラップ' },
    },
  ],
  failureExitCode: trapExitCode({ 'trap-exists': 4 }),
  async run({ options, operands, each, report, warn }) {
    const site = commandSite(warn);
    const traps = options.cluster ? clusterTraps(site, operands, report) : [trapOf(options, operands, site)];
    await each(traps, async (trap) => printLines([String(await askTraps(site.home, 'start', trap))]));
  },
});
