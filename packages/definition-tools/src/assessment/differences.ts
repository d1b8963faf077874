import { isWindowsOnlyFile, macroNames, type Message, type Unit, whyNotRunnable } from '@yakan/core-model';
import { describeKeys, findKey, plainValues } from '@yakan/definition-parser';
import type { Examination } from '@yakan/scheduler';
import type { Remark } from './findings.ts';
import { PORT_TO_LINUX } from './ways-out.ts';

interface Difference {
  readonly code: string;
  readonly key?: string;
  readonly message: Message;
  readonly wayOut: Message;
}

const KEPT_KEYS = describeKeys().filter(({ support, note }) => support === 'kept' && note !== undefined);

/** A word of the families of JP1's commands, where a command can stand. */
const JP1_COMMAND =
  /(?:^|[\n;&|(`]|\/jp1\w+\/bin\/)[ \t]*((?:ajs|jajs_|jpq|jpo|jev|jbs|jco|jca)[a-z_]+)(?=$|[\s;&|)`])/g;

/** What Yakan accepts and runs, but not as JP1 does. `commands` names the classic commands that it has. */
export function differencesOf({ path, unit, root }: Examination, commands: readonly string[]): Remark[] {
  if (root === undefined || whyNotRunnable(unit)) return [];
  return [
    ...keptKeys(unit),
    ...windowsFiles(unit),
    ...foreignPrograms(unit),
    ...wordsInScript(unit),
    ...missingCommands(unit, commands),
    ...macrosInShell(unit),
    ...eventDestination(unit),
  ].map((difference) => ({ path, unit, effect: 'review', ...difference }));
}

function keptKeys(unit: Unit): Difference[] {
  return unit.source.parameters
    .filter(({ key, value }) => KEPT_KEYS.some((kept) => kept.key === key && kept.default !== value))
    .map(({ key, value }) => ({
      code: 'kept-key',
      key,
      message: {
        en: `${key}=${value} is kept, but Yakan does not act on it.`,
        ja: `${key}=${value} は保存されますが、Yakan では効果がありません。`,
      },
      wayOut: {
        en: 'See the key in docs/reference/compatibility.md, and make sure that nothing relies on it.',
        ja: 'docs/reference/compatibility.md でこの項目の説明を読み、依存している処理がないことを確認してください。',
      },
    }));
}

function windowsFiles(unit: Unit): Difference[] {
  const written = unit.source.parameters.flatMap(({ key }) => (findKey(unit.kind, key)?.isFile ? key : []));
  return Object.entries(plainValues(unit, written)).flatMap(([key, names]) =>
    names.filter(isWindowsOnlyFile).map((name) => ({
      code: 'windows-file',
      key,
      message: {
        en: `${key} is the Windows file name ${name}, which means something else on Linux.`,
        ja: `${key} の ${name} は Windows のファイル名です。Linux では同じ意味になりません。`,
      },
      wayOut: {
        en: 'Give its name on the Linux host. A mapping file (yakan rewrite) changes many at once.',
        ja: 'Linux ホスト上の名前を指定してください。マッピングファイル（yakan rewrite）で一括変更できます。',
      },
    })),
  );
}

function foreignPrograms(unit: Unit): Difference[] {
  const script = 'command' in unit ? unit.command.script : undefined;
  if (script === undefined) return [];
  if (unit.kind === 'custom-unix-job' || unit.kind === 'custom-pc-job') {
    const message = {
      en: `A custom job runs ${script} as an ordinary program. The product that it links to is not part of Yakan.`,
      ja: `カスタムジョブは ${script} を通常のプログラムとして実行します。連携先の製品は Yakan に含まれません。`,
    };
    const wayOut = {
      en: 'Make sure that the program runs on Linux without JP1.',
      ja: 'そのプログラムが JP1 のない Linux で動作することを確認してください。',
    };
    return [{ code: 'custom-job', key: 'sc', message, wayOut }];
  }
  if (unit.kind !== 'pc-job' && !/\.(exe|ps1|vbs|spt)$/i.test(script)) return [];
  const message = {
    en: `Yakan has no agent for Windows, so ${script} must be a program for Linux.`,
    ja: `Yakan には Windows のエージェントがないため、${script} は Linux 用のプログラムである必要があります。`,
  };
  return [{ code: 'windows-program', key: 'sc', message, wayOut: PORT_TO_LINUX }];
}

function wordsInScript(unit: Unit): Difference[] {
  const script = 'command' in unit ? unit.command.script : undefined;
  if (script === undefined || !/[\s"]/.test(script)) return [];
  // Quotes around the whole say that it is one name.
  if (plainValues(unit, ['sc'])['sc']?.[0] === `"${script}"`) return [];
  const message = {
    en: `sc is taken as the name of one file, blanks and quotes included: ${script}`,
    ja: `sc は、空白や引用符も含めて 1 つのファイル名として扱います: ${script}`,
  };
  const wayOut = {
    en: 'Move any arguments to prm, unless the file really has that name.',
    ja: '実際にそのファイル名でなければ、引数を prm に移してください。',
  };
  return [{ code: 'words-in-script', key: 'sc', message, wayOut }];
}

function missingCommands(unit: Unit, commands: readonly string[]): Difference[] {
  if (!('command' in unit)) return [];
  return Object.entries({ te: unit.command.text ?? '', sc: unit.command.script ?? '' }).flatMap(
    ([key, text]) =>
      [...new Set(Array.from(text.matchAll(JP1_COMMAND), ([, name = '']) => name))]
        .filter((name) => !commands.includes(name))
        .map((name) => ({
          code: 'missing-command',
          key,
          message: {
            en: `It runs ${name}, which looks like a JP1 command. Yakan has none of that name.`,
            ja: `JP1 のコマンドと思われる ${name} を実行しますが、Yakan にこのコマンドはありません。`,
          },
          wayOut: {
            en: 'Remove the call, or use a command of docs/reference/commands/README.md.',
            ja: '呼び出しを削除するか、docs/ja/reference/commands/README.md にあるコマンドに置き換えてください。',
          },
        })),
  );
}

function macrosInShell(unit: Unit): Difference[] {
  if (!('command' in unit) || unit.kind === 'pc-job' || unit.kind === 'custom-pc-job') return [];
  return Object.entries({ te: unit.command.text ?? '', prm: unit.command.parameters ?? '' })
    .filter(([, text]) => macroNames(text).length > 0)
    .map(([key]) => ({
      code: 'macro-is-data',
      key,
      message: {
        en: `The macro variables in ${key} are data: unlike in JP1, quotes, ; and $(...) in their values are never run.`,
        ja: `${key} のマクロ変数はデータとして扱います。JP1 と異なり、値の中の引用符、;、$(...) は実行されません。`,
      },
      wayOut: {
        en: 'Nothing, if the values are plain words. Move any shell code from a value into the script.',
        ja: '値が通常の文字列なら対応は不要です。値にシェルのコードがある場合は、スクリプトに移してください。',
      },
    }));
}

function eventDestination(unit: Unit): Difference[] {
  if (unit.kind !== 'event-sending-job' || !unit.host || unit.host === 'localhost') return [];
  const message = {
    en: `The event goes to ${unit.host} only if that is a peer. ${unit.arrivalCheck ? 'If it is no name of this manager or its agents either, the job fails.' : 'Otherwise it is recorded on this manager.'}`,
    ja: `イベントが ${unit.host} に送られるのは、それがピアの場合だけです。${unit.arrivalCheck ? 'このマネージャーやエージェントの名前でもない場合、ジョブは異常終了します。' : 'それ以外の場合は、このマネージャーに記録されます。'}`,
  };
  const wayOut = {
    en: 'If its receivers move to this manager too, list the name in YAKAN_LOGICAL_HOSTS. If they move to another, add that with yakan peer add.',
    ja: '受信側も同じマネージャーに移行する場合は、その名前を YAKAN_LOGICAL_HOSTS に指定してください。別のマネージャーに移行する場合は、yakan peer add で追加してください。',
  };
  return [{ code: 'event-not-forwarded', key: 'evhst', message, wayOut }];
}
