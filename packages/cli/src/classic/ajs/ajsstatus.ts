import type { Message } from '@yakan/core-model';
import {
  type SchedulerStatus,
  STATE_WORDS,
  STOPPING_AFTER,
} from '@yakan/service/processes/scheduler-words.ts';
import { defineCommand } from '../../arguments/declaration.ts';
import { requireOwnHost } from '../../arguments/own-host.ts';
import { MANAGER_HOST, sharedOptions } from '../../arguments/shared-options.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines } from '../../terminal/output.ts';
import { formatTable } from '../../terminal/table.ts';
import { classicTime } from '../framework/classic-time.ts';

export default defineCommand({
  name: 'ajsstatus',
  group: 'services',
  summary: {
    en: 'Show the state of a scheduler service',
    ja: 'スケジューラーサービスの運用状態を表示します',
  },
  options: {
    ...sharedOptions('F'),
    h: MANAGER_HOST,
    v: {
      about: {
        en: 'List the connections of JP1/AJS3 - View, of which there are none',
        ja: 'JP1/AJS3 - View の接続を表示します（接続はないため何も出力しません）',
      },
    },
    c: {
      about: {
        en: 'List the connections of JP1/AJS3 - Web Console, of which there are none',
        ja: 'JP1/AJS3 - Web Console の接続を表示します（接続はないため何も出力しません）',
      },
    },
    ...sharedOptions('json'),
  },
  exclusive: [['v', 'c', 'json']],
  examples: [
    {
      line: 'ajsstatus -F AJSROOT2',
      about: { en: 'Whether it is running or suppressed', ja: '運用中か、実行抑止中かを確認' },
    },
  ],
  async run({ options, client, service }) {
    requireOwnHost(options.h, '-h', process.env);
    // Connections belong to the host, so -F means nothing with them.
    const listsConnections = options.v || options.c;
    const status = await client.call('services/status', listsConnections ? {} : { service });
    if (options.json) printJson(status);
    else if (!listsConnections)
      printLines(formatTable(items(status).map(([label, value]) => [say(label), `: ${value}`])));
  },
});

function items(status: SchedulerStatus): [Message, string | number][] {
  const { stoppingAfter, startedAt } = status;
  return [
    [{ en: 'Service name', ja: 'サービス名' }, status.name],
    [{ en: 'Status', ja: '状態' }, say(STATE_WORDS[status.state])],
    [{ en: 'Suppression', ja: '実行抑止' }, status.suppressed ? 'EXEC' : 'none'],
    [{ en: 'Start time', ja: '起動日時' }, startedAt ? classicTime(startedAt) : '-'],
    [{ en: 'Stop restriction', ja: '停止制限' }, stoppingAfter ? say(STOPPING_AFTER[stoppingAfter]) : 'none'],
    [{ en: 'Database', ja: 'データベース' }, 'PostgreSQL'],
    [{ en: 'Character code', ja: '文字コード' }, 'UTF-8'],
    [{ en: 'Time zone', ja: 'タイムゾーン' }, status.timeZone],
    [{ en: 'Schedule hours', ja: 'スケジュールの時間制' }, status.scheduleHours],
    [{ en: 'Registered jobnets', ja: '実行登録済みジョブネット数' }, status.registeredJobnets],
    [{ en: 'Running jobnets', ja: '実行中のジョブネット数' }, status.runningJobnets],
  ];
}
