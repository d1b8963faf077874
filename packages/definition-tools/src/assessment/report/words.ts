import { formatDay, type Message } from '@yakan/core-model';
import type { FilePlace } from '@yakan/definition-parser';
import type { Assessment } from '../assessment.ts';
import { type Effect, EFFECTS, type Finding } from '../findings.ts';
import type { NeedKind } from '../needs.ts';
import { type Verdict, VERDICTS } from '../verdicts.ts';

export const TITLES = {
  report: { en: 'Moving to Yakan: assessment', ja: 'Yakan 移行アセスメント' },
  verdicts: { en: 'Root jobnets', ja: 'ルートジョブネット' },
  findings: { en: 'What does not run unchanged', ja: 'そのままでは動かないもの' },
  needs: { en: 'To provide', ja: '用意するもの' },
  outside: { en: 'References that point outside the files', ja: 'ファイルの外への参照' },
  dates: { en: 'Run dates', ja: '実行日' },
  inventory: { en: 'Inventory', ja: '定義の一覧' },
  wayOut: { en: 'Way out', ja: '対処' },
  none: { en: 'None.', ja: 'ありません。' },
  skipped: { en: 'Not read, for their names', ja: '拡張子が対象外のため読み込まなかったファイル' },
} as const satisfies Record<string, Message>;

export const LIMITS: Message = {
  en: 'This is what the definitions alone tell. "Unchanged" holds once all that is to be provided is there, which ajschkdef checks on the agents. What scripts do is not examined, and Yakan has not been compared with a real JP1.',
  ja: '定義だけから分かる結果です。「変更不要」は、用意するものがすべてそろっていることが前提です（エージェント上の確認は ajschkdef で行えます）。スクリプトの内容は調べていません。また、Yakan は実際の JP1 との比較検証を行っていません。',
};

export const VERDICT_WORDS: Readonly<Record<Verdict | Effect, Message>> = {
  refused: { en: 'Cannot be defined', ja: '定義できない' },
  fails: { en: 'Will not work', ja: '動作しない' },
  'held-up': { en: 'Held up by another', ja: '依存先に問題あり' },
  review: { en: 'Needs a look', ja: '要確認' },
  unchanged: { en: 'Runs unchanged', ja: '変更不要' },
  note: { en: 'Harmless', ja: '影響なし' },
};

export const NEED_WORDS: Readonly<Record<NeedKind, { readonly title: Message; readonly how: Message }>> = {
  agent: {
    title: { en: 'Execution agents or groups', ja: '実行エージェント・グループ' },
    how: { en: 'yakan agent token NAME, or ajsagtadd', ja: 'yakan agent token 名前、または ajsagtadd' },
  },
  destination: {
    title: { en: 'Destinations of flexible jobs', ja: 'フレキシブルジョブの宛先' },
    how: {
      en: 'yakan pool token NAME, or yakan agent token NAME',
      ja: 'yakan pool token 名前、または yakan agent token 名前',
    },
  },
  queue: {
    title: { en: 'Queues', ja: 'キュー' },
    how: { en: 'yakan queue add NAME', ja: 'yakan queue add 名前' },
  },
  peer: {
    title: { en: 'Managers of remote jobnets', ja: 'リモートジョブネットの実行マネージャー' },
    how: {
      en: 'yakan peer add NAME URL; each must be a Yakan',
      ja: 'yakan peer add 名前 URL（接続先も Yakan であること）',
    },
  },
  'jp1-user': {
    title: { en: 'JP1 users who own jobs', ja: 'ジョブを所有する JP1 ユーザー' },
    how: {
      en: 'yakan mapping add on the host, as for the users who register jobnets',
      ja: '実行登録するユーザーと同様に、ホスト上で yakan mapping add',
    },
  },
  'os-user': {
    title: { en: 'OS users', ja: 'OS ユーザー' },
    how: {
      en: 'an account and yakan mapping add on the host; to change user, its agent must run as root',
      ja: 'ホスト上のアカウントと yakan mapping add。ユーザーを切り替えるエージェントは root で起動',
    },
  },
  calendar: {
    title: { en: 'Calendars that are missing or incomplete', ja: '不足しているカレンダー' },
    how: { en: 'ajscalendar, or yakan holidays', ja: 'ajscalendar、または yakan holidays' },
  },
  script: {
    title: { en: 'Scripts and programs', ja: 'スクリプト・プログラム' },
    how: { en: "executable by the job's user", ja: 'ジョブの実行ユーザーが実行できること' },
  },
  file: {
    title: { en: 'Files that are read', ja: '読み込むファイル' },
    how: { en: 'copy those that no job makes', ja: 'ジョブが作成しないものをコピー' },
  },
  folder: {
    title: { en: 'Folders', ja: 'フォルダー' },
    how: { en: 'to work in, write to or watch', ja: '作業用パス、出力先、監視対象' },
  },
  mail: {
    title: { en: 'Mail servers, by profile', ja: 'メールサーバー（プロファイル別）' },
    how: {
      en: 'YAKAN_SMTP_URL, YAKAN_MAIL_FROM and YAKAN_IMAP_URL',
      ja: 'YAKAN_SMTP_URL、YAKAN_MAIL_FROM、YAKAN_IMAP_URL',
    },
  },
  event: {
    title: { en: 'Events that no job here is known to send', ja: '送信元のジョブが見つからないイベント' },
    how: {
      en: 'point their senders at Yakan: jevsend, log traps, SNMP',
      ja: '送信元（jevsend、ログトラップ、SNMP）を Yakan に向ける',
    },
  },
  macro: {
    title: { en: 'Macro variables that no job sets', ja: 'ジョブが設定しないマクロ変数' },
    how: { en: 'ajsentry -c NAME:VALUE', ja: 'ajsentry -c 名前:値' },
  },
  variable: {
    title: { en: 'Variables', ja: '変数' },
    how: { en: 'YAKAN_VAR_NAME on the host', ja: 'ホスト上の YAKAN_VAR_名前' },
  },
};

export function placeText({ file, line, column, cell }: FilePlace): string {
  return `${file}:${cell ?? `${line}:${column}`}`;
}

export function inventoryText({ files, counts: { units, jobs, relations } }: Assessment): Message {
  return {
    en: `Files: ${files.length}. Units: ${units}, of which jobs: ${jobs}. Relations: ${relations}.`,
    ja: `ファイル ${files.length} 個、ユニット ${units} 個（うちジョブ ${jobs} 個）、関連 ${relations} 個`,
  };
}

export function periodText({ period, zone }: Assessment): Message {
  const [first, last] = [formatDay(period.first), formatDay(period.last)];
  return {
    en: `Execution dates from ${first} to ${last}, in ${zone}. A file with errors has no dates.`,
    ja: `${first}～${last}（${zone}）の実行日です。エラーのあるファイルの実行日は求めません。`,
  };
}

export function verdictCounts({
  jobnets,
}: Assessment): { verdict: Verdict; jobnets: number; jobs: number }[] {
  return VERDICTS.toReversed().map((verdict) => {
    const some = jobnets.filter((jobnet) => jobnet.verdict === verdict);
    return { verdict, jobnets: some.length, jobs: some.reduce((sum, { jobs }) => sum + jobs, 0) };
  });
}

export type Group<T> = readonly [T, ...T[]];

export function groupsOf<T>(items: readonly T[], keyOf: (item: T) => unknown): Group<T>[] {
  const groups = new Map<unknown, [T, ...T[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** Findings that are mended in the same way, the worst first. */
export function findingGroups({ findings }: Assessment): Group<Finding>[] {
  return groupsOf(findings, ({ effect, code, wayOut }) => `${effect} ${code} ${wayOut.en}`).sort(
    ([a], [b]) => EFFECTS.indexOf(a.effect) - EFFECTS.indexOf(b.effect),
  );
}
