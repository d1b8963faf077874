import { defineCommand } from '../../arguments/declaration.ts';
import { sharedOptions, UNITS } from '../../arguments/shared-options.ts';
import {
  type ChangeOptions,
  changesOf,
  changeUnits,
  HOW_CHANGES_APPLY,
} from './definitions/change-options.ts';
import { isJobKey, keyOptions } from './definitions/key-options.ts';

const BY_KEY = keyOptions(isJobKey, 'jobs');

/** The names that ajsprint's indicators give these keys. */
const SHORT_NAMES = { pm: 'prm', wk: 'wkp', rh: 'ex', En: 'env' };

const CHANGES: ChangeOptions = {
  ...Object.fromEntries(
    Object.entries(SHORT_NAMES).flatMap(([name, key]) => (BY_KEY[key] ? [[name, BY_KEY[key]]] : [])),
  ),
  ...BY_KEY,
};

export default defineCommand({
  name: 'ajschgjob',
  group: 'definitions',
  summary: { en: 'Change the definitions of jobs', ja: 'ジョブの定義を変更します' },
  notes: [
    {
      en: 'Every definition key of a job is an option. Text is given without quotes or escapes. A key that may occur several times gains a line, and -En replaces the variable of the same name.',
      ja: 'ジョブの定義パラメーターは、すべて同名のオプションで変更できます。文字列に引用符やエスケープは不要です。複数指定できるパラメーターは追加され、-En は同名の変数を置き換えます。',
    },
    HOW_CHANGES_APPLY,
  ],
  options: { ...sharedOptions('F', 'R', 'L', 'E', 'J'), ...CHANGES },
  excludes: Object.fromEntries(
    Object.entries(SHORT_NAMES).flatMap(([name, key]) => (key === 'env' ? [] : [[name, [key]]])),
  ),
  operands: UNITS,
  examples: [
    {
      line: 'ajschgjob -pm "2027-05-01 full" /grp/net/job',
      about: { en: 'Set the parameters of a job', ja: 'ジョブのパラメーターを設定します' },
    },
    {
      line: 'ajschgjob -En LANG=C -etm 60 -R /grp',
      about: {
        en: 'Give every job in a group a variable and a time-out',
        ja: 'ジョブグループ内のすべてのジョブに環境変数と打ち切り時間を設定します',
      },
    },
  ],
  run: (invocation) => changeUnits(invocation, { changes: changesOf(CHANGES, invocation.options) }),
});
