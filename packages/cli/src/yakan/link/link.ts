import { chmodSync, existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { systemErrorCode, withCause, YakanError } from '@yakan/core-model';
import { launcherScript, ownerOf } from '@yakan/service/home/launcher.ts';
import { writeAtomicallySync } from '@yakan/system/files/atomic-write.ts';
import { CLASSIC_COMMANDS } from '../../classic/registry.ts';
import { say } from '../../terminal/language.ts';
import { printLines } from '../../terminal/output.ts';

const AJS_FOLDER = 'jp1ajs2/bin';
const BASE_FOLDER = 'jp1base/bin';
const IM_FOLDER = 'jp1cons/bin';
const START_AND_STOP = ['jajs_start', 'jajs_stop'];

function folderOf(root: string, name: string): string {
  if (START_AND_STOP.includes(name)) return scriptFolder(root);
  return join(root, /^(jev|jbs)/.test(name) ? BASE_FOLDER : /^jc[ao]/.test(name) ? IM_FOLDER : AJS_FOLDER);
}

/** JP1 keeps its start and stop scripts under /etc/opt. With another prefix, nothing is written outside it. */
function scriptFolder(root: string): string {
  return root === '/opt' ? '/etc/opt/jp1ajs2' : join(root, AJS_FOLDER);
}

export function link(prefix: string, action: 'create' | 'remove'): void {
  const root = resolve(prefix);
  try {
    if (action === 'create') createLinks(root);
    else removeLinks(root);
  } catch (error) {
    throw error instanceof YakanError ? error : cannotChange(root, error);
  }
}

function createLinks(root: string): void {
  const links = Object.keys(CLASSIC_COMMANDS).map((name) => ({
    name,
    file: join(folderOf(root, name), name),
  }));
  // All or nothing: half of a real JP1's commands beside half of Yakan's would drive two schedulers.
  const taken = links.map(({ file }) => file).filter((file) => ownerOf(file) === 'other');
  if (taken.length > 0) throw notOurs(taken);

  for (const { name, file } of links) {
    mkdirSync(dirname(file), { recursive: true });
    // Scripts may be calling the old one at this moment.
    writeAtomicallySync(file, (draft) => {
      writeFileSync(draft, launcherScript(name), { flag: 'wx' });
      chmodSync(draft, 0o755);
    });
  }
  const files = links.map(({ file }) => file);
  // What an earlier version linked and this one does not have.
  for (const file of existingLinks(root)) if (!files.includes(file)) rmSync(file);
  const folders = [...new Set(files.map((file) => dirname(file)))];
  printLines([
    say({
      en: `Linked the classic commands into ${folders.join(', ')}.`,
      ja: `従来のコマンドを ${folders.join('、')} に配置しました。`,
    }),
  ]);
}

function removeLinks(root: string): void {
  const files = existingLinks(root);
  for (const file of files) rmSync(file);
  printLines([
    say({
      en: `Links removed below ${root}: ${files.length}`,
      ja: `${root} の下から削除したリンク: ${files.length} 個`,
    }),
  ]);
}

function existingLinks(root: string): string[] {
  return [
    ...new Set([AJS_FOLDER, BASE_FOLDER, IM_FOLDER].map((folder) => join(root, folder))).add(
      scriptFolder(root),
    ),
  ]
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
    .filter((file) => ownerOf(file) === 'yakan');
}

function notOurs(files: readonly string[]): YakanError {
  const list = files.map((file) => `\n  ${file}`).join('');
  return new YakanError(
    'bad-file',
    {
      en: `Nothing was linked, because these files exist and are not Yakan's:${list}`,
      ja: `Yakan が作成したものではない次のファイルがあるため、何も配置しませんでした:${list}`,
    },
    {
      en: 'Move them away, or choose another folder with --prefix.',
      ja: 'これらのファイルを移動するか、--prefix で別のフォルダーを指定してください。',
    },
  );
}

function cannotChange(root: string, error: unknown): YakanError {
  const asRoot = {
    en: 'Run it as root, or choose a folder of your own with --prefix.',
    ja: 'root で実行するか、--prefix で書き込めるフォルダーを指定してください。',
  };
  return new YakanError(
    'bad-file',
    withCause(
      { en: `Cannot change the links below ${root}`, ja: `${root} の下のリンクを変更できません` },
      error,
    ),
    systemErrorCode(error) === 'EACCES' ? asRoot : undefined,
  );
}
