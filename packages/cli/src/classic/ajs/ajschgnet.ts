import { defineCommand } from '../../arguments/declaration.ts';
import { sharedOptions, UNITS } from '../../arguments/shared-options.ts';
import { changesOf, changeUnits, HOW_CHANGES_APPLY } from './definitions/change-options.ts';
import { DEFINE_OPTIONS } from './definitions/define-options.ts';
import { JOBNET_OPTIONS } from './definitions/jobnet-options.ts';

export default defineCommand({
  name: 'ajschgnet',
  group: 'definitions',
  summary: {
    en: 'Change the schedules and relations of jobnets, start conditions and jobnet connectors',
    ja: 'ジョブネットのスケジュールと関連、起動条件、ジョブネットコネクタの定義を変更します',
  },
  notes: [
    {
      en: 'N is the number of a schedule rule, 1 unless it is given.',
      ja: 'N はスケジュールルールの番号です（省略時は 1）。',
    },
    HOW_CHANGES_APPLY,
  ],
  options: {
    ...sharedOptions('F'),
    ...JOBNET_OPTIONS,
    S: DEFINE_OPTIONS.S,
    ...sharedOptions('R', 'L', 'E', 'T', 'N'),
  },
  operands: UNITS,
  examples: [
    {
      line: 'ajschgnet -dd 2027/10/fr -tt 17:00 -yy 1,w /grp/net',
      about: {
        en: 'Run at 17:00 every Friday from October 2027',
        ja: '2027 年 10 月から毎週金曜日の 17:00 に実行します',
      },
    },
    {
      line: 'ajschgnet -AA extract,load /grp/net',
      about: { en: 'Make load follow extract', ja: 'load を extract の後続にします' },
    },
  ],
  run: (invocation) =>
    changeUnits(invocation, {
      changes: changesOf(JOBNET_OPTIONS, invocation.options),
      suspended: invocation.options.S,
    }),
});
