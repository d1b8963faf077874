import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { execa } from 'execa';
import { CLASSIC_COMMANDS } from '../../packages/cli/src/classic/registry.ts';
import { commandScript, packageRoot } from '../../packages/service/src/home/package-root.ts';
import { BARE, type Variables } from '../support/commands.ts';
import { createTestFolder } from '../support/folders.ts';
import type { Step } from './steps.ts';

/** What differs from one run to the next: dates, times, durations, execution IDs, process IDs and ports. */
const VARYING =
  /\d{4}[-/]\d\d[-/]\d\d|[A-Z][a-z]{2} +\d+ \d{4}|\d\d:\d\d(:\d\d)?|\b(\d+m ?)?[\d.]+s\b|@A\d+|pid \d+|(?<=127\.0\.0\.1:)\d+/g;

/** A folder with a copy of examples/, which the commands of a page may change. */
export function folderWithExamples(): string {
  const folder = createTestFolder();
  cpSync(join(packageRoot(), 'examples'), join(folder, 'examples'), {
    recursive: true,
    filter: (path) => !path.endsWith('/nightly/out'),
  });
  return folder;
}

/** Types the steps into one shell, as a reader who has installed Yakan. Gives what is not as the page says. */
export async function follow(steps: readonly Step[], env: Variables): Promise<string[]> {
  const record = createTestFolder();
  const script = steps.map(
    ({ source, exitCode }, index) => `{ ${source}
      } >"$RECORD/${index}.out" 2>"$RECORD/${index}.err"
      code=$?; echo $code; [ $code = ${exitCode} ] || exit`,
  );
  const { stdout, stderr } = await execa('bash', ['-o', 'pipefail', '-c', script.join('\n')], {
    cwd: folderWithExamples(),
    env: { ...BARE, ...env, RECORD: record, PATH: linkCommands(record) + delimiter + BARE['PATH'] },
    extendEnv: false,
    stdin: 'ignore',
    reject: false,
  });
  if (stderr !== '') return [stderr];
  return stdout.split('\n').flatMap((code, index) => {
    const { source, exitCode, shown } = steps[index]!;
    const [out = '', err = ''] = ['out', 'err'].map((stream) =>
      readFileSync(join(record, `${index}.${stream}`), 'utf8'),
    );
    if (code !== String(exitCode)) return `$ ${source}\n${out}${err}exited ${code}, not ${exitCode}`;
    // A transcript may leave out standard error, which has the progress.
    if (shown === undefined || shows(shown, out) || shows(shown, out + err)) return [];
    return `$ ${source}\n${out}${err}but the page shows\n${shown}`;
  });
}

function linkCommands(folder: string): string {
  const bin = join(folder, 'bin');
  mkdirSync(bin);
  for (const name of ['yakan', ...Object.keys(CLASSIC_COMMANDS)]) {
    symlinkSync(commandScript(name), join(bin, name));
  }
  return bin;
}

/** A line of `...` stands for any lines. */
function shows(shown: string, printed: string): boolean {
  const pattern = steadyLines(shown)
    .map((line) => (line === '...\n' ? '(.*\n)*' : line.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')))
    .join('');
  return new RegExp(`^${pattern}$`).test(steadyLines(printed).join(''));
}

function steadyLines(text: string): string[] {
  return text
    .split('\n')
    .map((line) => line.replace(VARYING, '#').replace(/\s+/g, ' ').trim())
    .filter((line) => line !== '')
    .map((line) => `${line}\n`);
}
