import type { Message, UnitKind } from '@yakan/core-model';
import type { FileDiagnostic } from '@yakan/definition-parser';
import type { DateCaveat, Obstacle } from '@yakan/scheduler';

export const PORT_TO_LINUX: Message = {
  en: 'Port the program to Linux and name it in sc, or start it on Windows from a UNIX job, as with ssh.',
  ja: 'プログラムを Linux に移植して sc に指定するか、UNIX ジョブから ssh などで Windows 上のプログラムを起動してください。',
};
const BY_CLIENT: Message = {
  en: "Replace it with a UNIX job that runs the product's own client, or leave this jobnet in JP1.",
  ja: 'その製品のクライアントを実行する UNIX ジョブに置き換えるか、このジョブネットは JP1 に残してください。',
};
const BY_POWER_COMMAND: Message = {
  en: 'Replace it with a UNIX job that runs shutdown, ipmitool or the like.',
  ja: 'shutdown や ipmitool などを実行する UNIX ジョブに置き換えてください。',
};
const BY_OWN_CONSOLE: Message = {
  en: "Remove it, and view those units in that manager's own console.",
  ja: 'このユニットを削除し、参照先のユニットはそのマネージャーのコンソールで確認してください。',
};
const BY_EVENT: Message = {
  en: 'Have the source send a JP1 event, and wait for that with an event reception job (evwj).',
  ja: '発生元から JP1 イベントを送信し、JP1 イベント受信監視ジョブ（evwj）で待ち受けてください。',
};

/** In place of a unit that Yakan cannot run. */
const REPLACEMENTS: Partial<Record<UnitKind, Message>> = {
  'pc-job': PORT_TO_LINUX,
  'custom-pc-job': PORT_TO_LINUX,
  'flexible-job': PORT_TO_LINUX,
  'local-power-job': BY_POWER_COMMAND,
  'remote-power-job': BY_POWER_COMMAND,
  'manager-group': BY_OWN_CONSOLE,
  'manager-jobnet': BY_OWN_CONSOLE,
  'windows-log-job': BY_EVENT,
  'mq-reception-job': BY_EVENT,
  'msmq-reception-job': BY_EVENT,
  'remote-jobnet': { en: 'Name the manager in rh.', ja: 'rh に実行マネージャーを指定してください。' },
  'host-link': {
    en: 'Replace it with a remote jobnet (rm).',
    ja: 'リモートジョブネット（rm）に置き換えてください。',
  },
};

const BY_CODE: Partial<Record<FileDiagnostic['code'], Message>> = {
  'incomplete-unit': {
    en: 'Give the missing key, unless the unit is meant to do nothing.',
    ja: '何もしないユニットでなければ、不足している項目を指定してください。',
  },
  'unreadable-file': {
    en: 'Check the name of the file and your right to read it.',
    ja: 'ファイル名と読み取り権限を確認してください。',
  },
  'bad-pattern': {
    en: 'Write the pattern without that construct.',
    ja: 'その構文を使わない正規表現に書き換えてください。',
  },
  'missing-reference': {
    en: 'Add the export that holds that unit, or correct the name.',
    ja: 'そのユニットを含む定義を追加するか、名前を修正してください。',
  },
  'ineffective-key': {
    en: 'Remove the key, unless JP1 acts on it: then bring that about in another way.',
    ja: 'この項目を削除してください。JP1 で効果がある場合は、別の方法で実現してください。',
  },
};

const CORRECT_IT: Message = {
  en: 'Correct the definition at this place, or export it again with ajsprint -a.',
  ja: 'この位置の定義を修正するか、ajsprint -a で出力し直してください。',
};

export function wayOutOf({ code, hint, unit }: FileDiagnostic): Message {
  if (code === 'not-runnable' || code === 'unknown-type')
    return (unit && REPLACEMENTS[unit.kind]) ?? BY_CLIENT;
  return hint ?? BY_CODE[code] ?? CORRECT_IT;
}

export const OBSTACLE_WAYS_OUT: Readonly<Record<Obstacle['code'], Message>> = {
  'relation-cycle': {
    en: 'Remove one relation of the loop.',
    ja: 'ループしている関連を 1 つ削除してください。',
  },
  'wait-cycle': {
    en: 'Remove one wait of the loop.',
    ja: 'ループしている待ち合わせを 1 つ削除してください。',
  },
  'bad-connection': {
    en: "Make the connector's ncr and the jobnet's ncl=y and ncn name each other.",
    ja: 'コネクタの ncr と、ジョブネットの ncl=y・ncn が互いを指すようにしてください。',
  },
  'missing-reference': {
    en: 'Add the export that holds it, from its top-level job group down. Another scheduler service must be in YAKAN_SERVICES, on this manager.',
    ja: '参照先を含む定義を、最上位のジョブグループから出力して追加してください。別のスケジューラーサービスは、同じマネージャーの YAKAN_SERVICES に必要です。',
  },
  'bad-queue': {
    en: 'Name a queue of this manager in qu, and remove qm. yakan queue add makes one.',
    ja: 'qu にこのマネージャーのキューを指定し、qm を削除してください。キューは yakan queue add で作成できます。',
  },
  'cannot-register': {
    en: 'Use a wait condition (eun) in place of the connector.',
    ja: 'コネクタの代わりに待ち合わせ条件（eun）を使用してください。',
  },
  'cannot-start': {
    en: 'Correct the definition as the message says. As it is, the job fails on any host.',
    ja: 'メッセージに従って定義を修正してください。このままでは、どのホストでも失敗します。',
  },
};

export const DATE_WAYS_OUT: Readonly<Record<DateCaveat['code'], Message | undefined>> = {
  'missing-calendar': {
    en: "Put JP1's open and closed days (op, cl) on a job group above it, or load them with ajscalendar or yakan holidays.",
    ja: 'JP1 の運用日・休業日（op、cl）を上位のジョブグループに定義するか、ajscalendar や yakan holidays で登録してください。',
  },
  'calendar-runs-out': {
    en: 'Add the closed days for the rest of the year, with cl lines, ajscalendar or yakan holidays.',
    ja: '残りの期間の休業日を、cl、ajscalendar、yakan holidays のいずれかで追加してください。',
  },
  'never-due': {
    en: 'Correct its rules or its calendar, unless it is only ever started by hand.',
    ja: '手動でだけ実行するジョブネットでなければ、ルールまたはカレンダーを見直してください。',
  },
  'registration-day': {
    en: 'Write the date of its next run in JP1 as a full sd, unless it is only ever started by hand.',
    ja: '手動でだけ実行するジョブネットでなければ、JP1 での次回実行日を年月日まで sd に指定してください。',
  },
  'no-closed-days': undefined,
  'no-holidays': undefined,
  'start-condition': undefined,
};
