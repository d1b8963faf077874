import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { systemErrorCode, type UnitPath, withCause, YakanError } from '@yakan/core-model';
import { resolveHome } from '@yakan/service/home/home.ts';
import { draftOf } from '@yakan/system/files/atomic-write.ts';
import { writeWholeFile } from '@yakan/system/files/whole-file.ts';
import type { OptionDeclarations } from '../../../arguments/declaration.ts';
import { matching, nonEmpty } from '../../../arguments/values.ts';
import { confirmReplacing } from './confirm.ts';
import type { OnExisting } from './define-options.ts';

// A box is a folder. Its file 0001 is the text of one unit, and the hidden .0001 holds that unit's full name,
// which the text lacks. Creating the hidden file claims the number, so appends may run side by side.

const MOST_FILES = 1024;
const NUMBERS = Array.from({ length: MOST_FILES }, (_, index) => String(index + 1).padStart(4, '0'));

export const BOX_OPTIONS = {
  b: {
    value: nonEmpty('folder'),
    about: {
      en: 'The folder that holds the boxes (default: AJSBKUROOT, else backup in the home)',
      ja: '退避ボックスを置くフォルダー（省略時は AJSBKUROOT、なければホームの backup）',
    },
  },
  n: {
    value: matching('box', /^[^./][^/]*$/, {
      en: 'a name that has no / and does not start with a dot',
      ja: '/ を含まず、ピリオドで始まらない名前',
    }),
    required: true,
    about: { en: 'The name of the box', ja: '退避ボックス名' },
  },
} as const satisfies OptionDeclarations;

interface SavedUnit {
  readonly path: UnitPath;
  readonly text: string | Uint8Array;
}

export interface BoxFile {
  readonly name: string;
  /** Absent for a file that something else put there. */
  readonly path?: UnitPath;
}

export function boxFolder({ b, n }: { readonly b: string | undefined; readonly n: string }): string {
  return join(b ?? (process.env.AJSBKUROOT || join(resolveHome(process.env).dir, 'backup')), n);
}

export function listBox(box: string): BoxFile[] {
  try {
    const names = new Set(readdirSync(box));
    return NUMBERS.filter((name) => names.has(name)).map((name) => ({
      name,
      path: names.has(`.${name}`) ? readFileSync(join(box, `.${name}`), 'utf8').trimEnd() : undefined,
    }));
  } catch (error) {
    throw new YakanError(
      'bad-file',
      systemErrorCode(error) === 'ENOENT'
        ? { en: `There is no backup box ${box}.`, ja: `退避ボックス ${box} はありません。` }
        : withCause({ en: `Cannot read ${box}`, ja: `${box} を読み込めません` }, error),
    );
  }
}

/** The new box is complete before it takes the place of an old one. */
export async function makeBox(
  box: string,
  units: readonly SavedUnit[],
  onExisting: OnExisting,
): Promise<void> {
  const exists = existsSync(box);
  if (exists) {
    requireOnlyBackups(box);
    if (!(await mayReplace(box, onExisting))) return;
  }
  const [draft, old] = [draftOf(box), draftOf(`${box}.old`)];
  try {
    mkdirSync(draft, { recursive: true });
    addFiles(draft, units);
    if (exists) renameSync(box, old);
    renameSync(draft, box);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  rmSync(old, { recursive: true, force: true });
}

/** A box holds a unit once, so that it can be restored as a whole. */
export async function appendToBox(
  box: string,
  units: readonly SavedUnit[],
  onExisting: OnExisting,
): Promise<void> {
  mkdirSync(box, { recursive: true });
  const held = new Map(listBox(box).map(({ name, path }) => [path, name]));
  const replaced = new Map<string, SavedUnit['text']>();
  for (const { path, text } of units) {
    const name = held.get(path);
    if (name && (await mayReplace(`${join(box, name)} (${path})`, onExisting))) replaced.set(name, text);
  }
  addFiles(
    box,
    units.filter(({ path }) => !held.has(path)),
  );
  for (const [name, text] of replaced) writeWholeFile(join(box, name), text);
}

function addFiles(box: string, units: readonly SavedUnit[]): void {
  const used = new Set(readdirSync(box));
  const free = NUMBERS.filter((name) => !used.has(name) && !used.has(`.${name}`));
  if (free.length < units.length) throw boxIsFull();
  for (const { path, text } of units) {
    let name = free.shift();
    while (name && !claim(join(box, `.${name}`), path)) name = free.shift();
    if (!name) throw boxIsFull();
    writeWholeFile(join(box, name), text);
  }
}

function claim(file: string, path: UnitPath): boolean {
  try {
    writeFileSync(file, `${path}\n`, { flag: 'wx', flush: true });
    return true;
  } catch (error) {
    if (systemErrorCode(error) === 'EEXIST') return false;
    throw error;
  }
}

async function mayReplace(what: string, onExisting: OnExisting): Promise<boolean> {
  if (onExisting !== 'fail') return onExisting === 'replace' || confirmReplacing(what);
  throw new YakanError(
    'unit-exists',
    { en: `The backup ${what} exists already.`, ja: `退避データ ${what} はすでに存在します。` },
    {
      en: '-f replaces it, and -a adds other units to a box.',
      ja: '上書きするには -f を、ほかのユニットを追加するには -a を指定してください。',
    },
  );
}

/** A mistyped -b and -n must not delete some other folder. */
function requireOnlyBackups(box: string): void {
  const other = readdirSync(box, { withFileTypes: true }).find(
    (entry) => !entry.isFile() || !/^\.?\d{4}(?:\.\d+\.partial)?$/.test(entry.name),
  );
  if (!other) return;
  throw new YakanError('bad-file', {
    en: `${box} is not a backup box: it holds ${other.name}.`,
    ja: `${box} には ${other.name} があるため、退避ボックスとして扱えません。`,
  });
}

function boxIsFull(): YakanError {
  return new YakanError(
    'limit-exceeded',
    {
      en: `A backup box holds at most ${MOST_FILES} files.`,
      ja: `退避ボックスのファイルは ${MOST_FILES} 個までです。`,
    },
    {
      en: 'Each unit takes one, with all below it, so name the job group that holds them.',
      ja: 'ユニットは配下も含めて 1 ファイルになります。上位のジョブグループを指定してください。',
    },
  );
}
