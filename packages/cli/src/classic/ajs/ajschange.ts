import { defineCommand } from '../../arguments/declaration.ts';
import { sharedOptions, UNITS } from '../../arguments/shared-options.ts';
import { text } from '../../arguments/values.ts';
import {
  type ChangeOptions,
  changesOf,
  changeUnits,
  HOW_CHANGES_APPLY,
  MODE,
} from './definitions/change-options.ts';
import { DEFINE_OPTIONS } from './definitions/define-options.ts';
import { SCHEDULE_OPTIONS } from './definitions/jobnet-options.ts';
import { keyOptions } from './definitions/key-options.ts';

const ORDER_CONTROL = ['ncl', 'ncn', 'ncs', 'ncex', 'nchn', 'ncsv'];
const WAIT_CONDITION = ['eun', 'mm', 'nmg', 'ega', 'uem'];

const CHANGES: ChangeOptions = {
  C: { value: text('comment'), about: { en: 'Comment', ja: 'コメント' }, change: { key: 'cm' } },
  ...Object.fromEntries(Object.entries(SCHEDULE_OPTIONS).map(([name, option]) => [name.charAt(0), option])),
  ...keyOptions(({ key }) => ORDER_CONTROL.includes(key) || WAIT_CONDITION.includes(key)),
};

export default defineCommand({
  name: 'ajschange',
  group: 'definitions',
  summary: {
    en: 'Change the attributes, schedules, relations and wait conditions of units',
    ja: 'ユニットの属性、スケジュール、関連、待ち合わせ条件を変更します',
  },
  notes: [HOW_CHANGES_APPLY],
  options: {
    ...sharedOptions('F'),
    o: { value: text('owner'), about: { en: 'Owner', ja: '所有者' } },
    g: { value: text('resource-group'), about: { en: 'JP1 resource group', ja: 'JP1 資源グループ' } },
    m: { value: MODE, about: { en: 'Permission mode', ja: '許可モード' } },
    ...CHANGES,
    S: DEFINE_OPTIONS.S,
    ...sharedOptions('R', 'L', 'E', 'T', 'G', 'N', 'J'),
  },
  operands: UNITS,
  examples: [
    {
      line: 'ajschange -o user1 -R /grp/net',
      about: { en: 'Change the owner throughout a jobnet', ja: 'ジョブネット全体の所有者を変更します' },
    },
  ],
  run(invocation) {
    const { o: owner, g: resourceGroup, m: mode, S: suspended } = invocation.options;
    const changes = changesOf(CHANGES, invocation.options);
    return changeUnits(invocation, { attributes: { owner, resourceGroup, mode }, changes, suspended });
  },
});
