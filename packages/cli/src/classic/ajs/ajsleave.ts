import { type Day, parseDay, YakanError } from '@yakan/core-model';
import type { Api } from '@yakan/server';
import { defineCommand, type ValueType } from '../../arguments/declaration.ts';
import { GENERATIONS, sharedOptions } from '../../arguments/shared-options.ts';
import { choice, DATE, either } from '../../arguments/values.ts';
import { periodOf } from './registration/period.ts';

type Scope = NonNullable<Api['registrations/leave']['request']['scope']>;

const NUMBERED: ValueType<Scope> = {
  name: 'YYYYMMDD[NNN]',
  expected: {
    en: 'an execution date with or without a sequence number',
    ja: '実行日（通し番号を続けることもできます）',
  },
  parse(text) {
    const [, year, month, date, number] = /^(\d{4})(\d\d)(\d\d)(\d{3,4})?$/.exec(text) ?? [];
    const day = parseDay([year, month, date].join('-'));
    if (day === undefined) return undefined;
    return number
      ? { kind: 'generation', generation: { registrationNumber: text } }
      : within('execution-date', day);
  },
};

export default defineCommand({
  name: 'ajsleave',
  group: 'running',
  summary: { en: 'Cancel the registration of root jobnets', ja: 'ルートジョブネットの実行登録を解除します' },
  notes: [
    {
      en: 'Cancelling everything also erases the past results and their output; -B schedule keeps them. A running generation is refused.',
      ja: 'すべてを解除すると、過去の実行結果とその出力も削除されます。残す場合は -B schedule を指定します。実行中の世代は解除できません。',
    },
  ],
  options: {
    ...sharedOptions('F'),
    B: {
      value: either(choice('all', 'schedule', 'result'), NUMBERED),
      about: {
        en: 'What to cancel: everything (the default), the runs to come, the results, one day or one generation',
        ja: '解除する対象。すべて（デフォルト）、実行予定、実行結果、1 日分、または 1 世代',
      },
    },
    b: {
      value: DATE,
      about: { en: 'The generations from this calendar date', ja: 'この暦日からの世代を解除します' },
    },
    e: {
      value: DATE,
      about: {
        en: 'Up to this calendar date (default: that of -b)',
        ja: '期間の最後の暦日（省略時は -b の日）',
      },
    },
    v: {
      value: DATE,
      about: { en: 'The generations from this execution date', ja: 'この実行日からの世代を解除します' },
    },
    w: {
      value: DATE,
      about: {
        en: 'Up to this execution date (default: that of -v)',
        ja: '期間の最後の実行日（省略時は -v の日）',
      },
    },
    ...sharedOptions('R', 'E', 'T'),
    'end-monitoring': {
      long: true,
      about: {
        en: 'With -B schedule: also end the monitoring of start conditions. The runs that it has triggered go on',
        ja: '-B schedule と同時に指定します。起動条件の監視も終了します。条件が成立済みの世代は実行されます',
      },
    },
  },
  exclusive: [['B', 'b', 'v']],
  requires: { e: ['b'], w: ['v'] },
  operands: GENERATIONS,
  examples: [
    {
      line: 'ajsleave -B schedule /grp/net',
      about: {
        en: 'Stop scheduling a jobnet, and keep its results',
        ja: '実行結果を残して、実行予定だけを解除します',
      },
    },
    {
      line: 'ajsleave -R -E /grp',
      about: {
        en: 'Cancel all that is registered in a group',
        ja: 'ジョブグループ内の実行登録をすべて解除します',
      },
    },
  ],
  async run({ options: { B, b, e, v, w, 'end-monitoring': endMonitoring }, client, eachUnit, settle, warn }) {
    if (endMonitoring && B !== 'schedule') {
      throw new YakanError('bad-argument', {
        en: '--end-monitoring goes with -B schedule.',
        ja: '--end-monitoring は -B schedule と同時に指定してください。',
      });
    }
    let scope = typeof B === 'string' ? { kind: B } : B;
    if (b !== undefined) scope = within('calendar-date', b, e);
    if (v !== undefined) scope = within('execution-date', v, w);
    await eachUnit(async ({ generation, ...target }) => {
      if (generation && scope) {
        throw new YakanError('bad-argument', {
          en: `${target.unit}: An execution ID cannot be given with -B, -b or -v.`,
          ja: `${target.unit}: 実行 ID は -B、-b、-v と同時に指定できません。`,
        });
      }
      const left = settle(
        await client.call('registrations/leave', {
          ...target,
          scope: generation ? { kind: 'generation', generation } : scope,
          endMonitoring: endMonitoring || undefined,
        }),
      );
      for (const { notes = [] } of left) notes.forEach(warn);
    });
  },
});

function within(by: 'calendar-date' | 'execution-date', from: Day, to = from): Scope {
  return { kind: 'period', by, ...periodOf(from, to) };
}
