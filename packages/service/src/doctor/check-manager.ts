import type { Message } from '@yakan/core-model';
import type { Api } from '@yakan/server';
import type { Client } from '../client/client.ts';
import type { SchedulerStatus } from '../processes/scheduler-words.ts';
import { clockFinding, type Finding, ok } from './finding.ts';

type Diagnosis = Api['manager/diagnose']['response'];
type StuckRun = Diagnosis['stuckRuns'][number];

export async function checkManager(client: Pick<Client, 'call'>, signal?: AbortSignal): Promise<Finding[]> {
  const [{ services }, { hosts, stuckRuns }, { calendars }, { troubles }] = await Promise.all([
    client.call('services/list', {}, signal),
    client.call('manager/diagnose', {}, signal),
    client.call('calendars/running-out', {}, signal),
    client.call('troubles/list', {}, signal),
  ]);
  // A trouble says more than these findings would.
  const stuck = stuckRuns.filter(
    (run) => !troubles.some(({ service, execId }) => service === run.service && execId === run.execId),
  );
  // The disks of the manager's own home have a check that needs no manager.
  const told = troubles.filter(
    ({ kind, host }) => kind !== 'disk-low' || hosts.some(({ name }) => name === host),
  );
  const isGone = (name: string): boolean =>
    troubles.some(({ kind, host }) => kind === 'agent-gone' && host === name);
  const runningOut = calendars.map(({ service, message }): Finding => ({
    check: 'calendars',
    level: 'warning',
    message: { en: `${service}: ${message.en}`, ja: `${service}: ${message.ja}` },
    advice: {
      en: 'Add the coming days with `yakan holidays` or `ajscalendar`.',
      ja: '`yakan holidays` か `ajscalendar` で、その先の日付を追加してください。',
    },
  }));
  return [
    ...services.flatMap(serviceFindings),
    ...hosts.filter(({ name }) => !isGone(name)).flatMap(hostFindings),
    ...(calendars.length > 0
      ? runningOut
      : [ok('calendars', 'None runs out soon.', 'まもなく切れるカレンダーはありません。')]),
    ...(stuck.length > 0
      ? stuck.map(stuckFinding)
      : [ok('runs', 'None is stuck.', '滞留している世代はありません。')]),
    ...(told.length > 0
      ? told.map(({ level, message, advice }): Finding => ({ check: 'troubles', level, message, advice }))
      : [
          ok(
            'troubles',
            'No run, watch or agent needs attention.',
            '対応が必要な世代・監視・エージェントはありません。',
          ),
        ]),
  ];
}

function serviceFindings({ name, state, suppressed }: SchedulerStatus): Finding[] {
  const warning = (message: Message, command: string): Finding => ({
    check: 'service',
    level: 'warning',
    message,
    advice: {
      en: `When jobs are to run again, run \`${command}\`.`,
      ja: `ジョブの実行を再開するには \`${command}\` を実行してください。`,
    },
  });
  return [
    ...(state === 'stopped'
      ? [warning({ en: `${name} is stopped.`, ja: `${name} は停止しています。` }, `ajsstart -R -F ${name}`)]
      : []),
    ...(suppressed
      ? [
          warning(
            { en: `Execution is suppressed in ${name}.`, ja: `${name} は実行抑止中です。` },
            `ajsalter -F ${name} -s none`,
          ),
        ]
      : []),
  ];
}

function hostFindings({ name, connected, clockAheadMs }: Diagnosis['hosts'][number]): Finding[] {
  if (connected) {
    const whose = { en: `the agent ${name}`, ja: `エージェント ${name} ` };
    return [
      ok('agents', `${name} is connected.`, `${name} は接続しています。`),
      ...(clockAheadMs === null ? [] : [clockFinding(whose, clockAheadMs)]),
    ];
  }
  const message = {
    en: `${name} is not connected, so its jobs cannot start.`,
    ja: `${name} が接続していないため、そのジョブを開始できません。`,
  };
  const advice = {
    en: 'Start its agent (`yakan agent`, or `yakan start` for @SYSTEM) and read its log. If the host is gone for good, run `yakan agent revoke`.',
    ja: 'エージェントを起動（`yakan agent`、@SYSTEM は `yakan start`）し、ログを確認してください。廃止したホストには `yakan agent revoke` を実行します。',
  };
  return [{ check: 'agents', level: 'error', message, advice }];
}

const STUCK: Readonly<Record<StuckRun['state'], { readonly doing: Message; readonly advice: Message }>> = {
  queued: {
    doing: { en: 'has been queued', ja: 'キューイング中' },
    advice: {
      en: 'Check with `ajsagtshow -l` or `yakan queue list` that its agent is connected, is not held, and has a free slot.',
      ja: 'エージェントが接続していて、保留されておらず、多重度に空きがあることを `ajsagtshow -l` か `yakan queue list` で確認してください。',
    },
  },
  running: {
    doing: { en: 'has been running', ja: '実行中' },
    advice: {
      en: 'Look at its output with `yakan logs`. If it hangs, end it with `ajskill`.',
      ja: '`yakan logs` で出力を確認し、停止しているなら `ajskill` で強制終了してください。',
    },
  },
  waiting: {
    doing: { en: 'has been waiting', ja: '待ち状態' },
    advice: {
      en: '`yakan why` shows the whole cause. Release a hold with `ajsplan -r`, or give the run up with `ajskill` or `ajsplan -p`.',
      ja: '原因は `yakan why` で確認できます。保留は `ajsplan -r` で解除し、実行しない場合は `ajskill` か `ajsplan -p` を使います。',
    },
  },
};

function stuckFinding({ service, path, execId, state, since, reason }: StuckRun): Finding {
  const { doing, advice } = STUCK[state];
  const unit = `${service}:${path}:${execId}`;
  const message = {
    en: `${unit} ${doing.en} since ${since}${reason ? `: ${reason.en}` : ''}.`,
    ja: `${unit} は ${since} から${doing.ja}です${reason ? `: ${reason.ja}` : ''}。`,
  };
  return { check: 'runs', level: 'warning', message, advice };
}
