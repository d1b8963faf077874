import type { Message } from '@yakan/core-model';
import type { Contents, Header } from '@yakan/service/backup/backup-format.ts';
import type { Restored } from '@yakan/service/backup/restore-backup.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines, printNote } from '../../terminal/output.ts';

export function printContents(file: string, contents: Contents, json = false): void {
  if (json) printJson(contentsJson(file, contents));
  else printLines([summary(file, contents), ...keyNote(contents)].map(say));
  const { missingOutputs: count = 0 } = contents;
  if (count === 0) return;
  printNote(
    say({
      en: `warning: ${count} output files of kept jobs are not in this home, and so not in the backup. They have been deleted, or lie in the home of another manager: take the backup on the active manager while the agent of that home runs.`,
      ja: `警告: 保存中のジョブの出力ファイル ${count} 件がこのホームになく、バックアップに含まれていません。削除されたか、別のマネージャーのホームにあります。そのホームのエージェントが動作している間に、実行系でバックアップしてください。`,
    }),
  );
}

function keyNote({ header: { key } }: Contents): Message[] {
  if (!key) return [];
  return [
    {
      en: `Its secrets need the key ${key.id}, which is not in it. Keep a copy of ${key.file} apart from the backups.`,
      ja: `秘密情報の復号には鍵 ${key.id} が必要ですが、バックアップには含まれません。${key.file} の控えを別の場所に保管してください。`,
    },
  ];
}

export function printRestored(file: string, restored: Restored, json = false): void {
  const { services, resumed, droppedActions, passedEvents, setAside, locked } = restored;
  if (json)
    return printJson({
      ...contentsJson(file, restored),
      services,
      resumed,
      droppedActions,
      passedEvents,
      setAside,
      locked,
    });
  printLines([
    say(summary(file, restored)),
    say({
      en: 'It is restored. Execution is suppressed, and stays so until you lift it.',
      ja: 'リストアしました。解除するまで実行は抑止されます。',
    }),
    ...notes(restored).map(say),
    '',
    say({ en: 'Next:', ja: '次の手順:' }),
    ...nextSteps(restored).map((step, index) => `  ${index + 1}. ${say(step)}`),
  ]);
}

function contentsJson(file: string, { header, rows, files, missingOutputs }: Contents): object {
  const { format, schemaVersion, yakanVersion, takenAt, host, home } = header;
  return {
    file,
    format,
    schemaVersion,
    yakanVersion,
    takenAt,
    host,
    home,
    rows,
    files,
    missingOutputs,
    keyId: header.key?.id ?? null,
  };
}

function summary(file: string, { header, rows, files }: Contents): Message {
  const { host, home, takenAt, schemaVersion } = header;
  return {
    en: `${file}: a backup of ${host}:${home} as of ${takenAt}, with ${rows} rows (schema ${schemaVersion}) and ${files} files.`,
    ja: `${file}: ${host}:${home} の ${takenAt} 時点のバックアップです（${rows} 行、スキーマ ${schemaVersion}、${files} ファイル）。`,
  };
}

function notes({ droppedActions, passedEvents, setAside }: Restored): Message[] {
  const found = setAside.map((file) => ({
    en: `The home keeps its own file; the backup's is ${file}.`,
    ja: `ホームのファイルはそのままです。バックアップの内容は ${file} にあります。`,
  }));
  if (droppedActions > 0) {
    found.push({
      en: `Actions and alerts that were waiting, and will not be carried out: ${droppedActions}. \`yakan actions results\` shows them as unknown.`,
      ja: `実行待ちだったアクションとアラート ${droppedActions} 件は実行しません。\`yakan actions results\` に unknown と表示されます。`,
    });
  }
  if (passedEvents > 0) {
    found.push({
      en: `The backup's last events that no action or alert will be made for: ${passedEvents}. See \`yakan events\`.`,
      ja: `バックアップの最後のイベント ${passedEvents} 件には、アクションとアラートを実行しません。\`yakan events\` で確認してください。`,
    });
  }
  return found;
}

const SAVE_URL: Message = {
  en: "Put YAKAN_DATABASE_URL in the home's config, so that every start uses this database.",
  ja: '常にこのデータベースで起動するよう、ホームの config に YAKAN_DATABASE_URL を設定します。',
};
const START: Message = {
  en: 'Make sure that no manager runs on the old data, and run `yakan start`.',
  ja: '元のデータで動作するマネージャーがないことを確認し、`yakan start` を実行します。',
};
const START_TRAPS: Message = {
  en: 'A backup holds no log trap that `jevlogstart` started. See with `jevlogstat ALL` that yours are running, and start the rest.',
  ja: '`jevlogstart` で起動したログファイルトラップはバックアップに含まれません。`jevlogstat ALL` で確認し、足りないものを起動してください。',
};
const REVIEW: readonly Message[] = [
  {
    en: 'Runs that were under way are then interrupted, and those due since the backup are skipped. List them with `ajslogprint`, find out what really ran, and use `ajsrerun` for the rest.',
    ja: '実行中だった世代は中断、バックアップ以降に予定されていた世代は繰り越し未実行になります。`ajslogprint` で一覧し、実際に実行されていないものを `ajsrerun` で再実行します。',
  },
  {
    en: 'Start conditions stop being monitored: register them again with `ajsentry`. Queued submit jobs are held: release them with `jpqjobalt -r`, or cancel them with `jpqjobcan`.',
    ja: '起動条件の監視は終了するため、`ajsentry` で登録し直します。キューのサブミットジョブは保留されるため、`jpqjobalt -r` で解除するか `jpqjobcan` でキャンセルします。',
  },
];

function unlockStep(locked: readonly string[], { key, host }: Header): Message {
  const names = locked.join(', ');
  const where = key ? `${host}:${key.file} (${key.id})` : 'secret-key';
  return {
    en: `Run \`yakan key add FILE\` with your copy of ${where}. Until then these stay encrypted: ${names}. If the key is lost, the start makes new tokens; enter the settings, peers, alerts and actions again, and for a lost certificate run \`yakan certificate\` and join the agents again.`,
    ja: `${where} の控えを指定して \`yakan key add ファイル\` を実行します。それまで次のものは暗号化されたままです: ${names}。鍵を紛失した場合、トークンは起動時に作り直されます。設定、ピア、アラート、アクションは登録し直し、証明書は \`yakan certificate\` で作り直してエージェントを再参加させます。`,
  };
}

function nextSteps({ services, resumed, urlIsUnsaved, locked, header }: Restored): Message[] {
  const lift = services.map((name) => `\`ajsalter -F ${name} -s none\``).join(', ');
  return [
    ...(locked.length > 0 ? [unlockStep(locked, header)] : []),
    ...(urlIsUnsaved ? [SAVE_URL] : []),
    START,
    START_TRAPS,
    ...(resumed ? [] : REVIEW),
    { en: `Lift the suppression: ${lift}`, ja: `実行抑止を解除します: ${lift}` },
  ];
}
