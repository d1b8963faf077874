import { defineCommand } from '../../arguments/declaration.ts';
import { UNITS } from '../../arguments/shared-options.ts';
import { enter } from './registration/enter.ts';
import { ENTRY_OPTIONS } from './registration/entry-options.ts';

export default defineCommand({
  name: 'ajsentry',
  group: 'running',
  summary: { en: 'Register root jobnets for execution', ja: 'ルートジョブネットを実行登録します' },
  notes: [
    {
      en: 'The registration keeps the TZ of the command. A run that the rules give for a date is made once, however often the jobnet is registered; -n makes another. Success prints nothing on standard output. With -w the exit code is 0 whatever the result of the jobnet, unless the wait ends early: 1 the service stopped, 2 the generation was skipped, 3 it was deleted. The wait lasts through a restart of the manager of up to five minutes.',
      ja: '実行登録はコマンドの TZ を引き継ぎます。スケジュールルールによる実行は、再登録しても実行日ごとに繰り返されません（もう一度実行するには -n）。成功時は標準出力に何も出力しません。-w の終了コードは、ジョブネットの結果に関係なく 0 です。終了待ちを打ち切った場合は、1（サービス停止）、2（繰り越し未実行）、3（世代の削除）になります。マネージャーの再起動が 5 分以内であれば、待ち続けます。',
    },
  ],
  options: ENTRY_OPTIONS,
  exclusive: [['s', 'n', 'f', 'd', 'p']],
  excludes: {
    g: ['s', 'n', 'f', 'd'],
    b: ['s', 'n', 'f', 'd', 'p'],
    o: ['n'],
    w: ['m', 'k'],
  },
  requires: {
    d: ['t'],
    t: ['d'],
    b: ['e'],
    e: ['b'],
    w: ['n'],
    m: ['n', 'k'],
    k: ['n', 'm'],
    'exit-status': ['w'],
    'resume-monitoring': ['f'],
  },
  operands: UNITS,
  examples: [
    {
      line: 'ajsentry -n -w /grp/net',
      about: { en: 'Run a jobnet now and wait for its end', ja: 'ジョブネットを即時実行し、終了を待ちます' },
    },
    {
      line: 'ajsentry -f -R -L /grp',
      about: {
        en: 'Put every unregistered jobnet of a group on its schedule',
        ja: 'ジョブグループ内の未登録のジョブネットをすべて計画実行登録します',
      },
    },
    {
      line: 'ajsentry -d 2027/5/1 -t 25:30 -c AJS2MONTH:202704 /grp/net',
      about: {
        en: 'One run, at half past one in the night after 1 May, with a macro variable',
        ja: 'マクロ変数を指定して、5 月 1 日の 25:30 に 1 回実行します',
      },
    },
  ],
  run: enter,
});
