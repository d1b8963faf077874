import { causeOf, YakanError } from '@yakan/core-model';
import { fileFault } from '../failure.ts';
import { windowsArguments } from '../macros/windows-arguments.ts';
import { findProgram, readHead, whyNotExecutable } from './find-program.ts';
import { NOT_FOUND, type Program, type ProgramRequest } from './program.ts';

/** A PC job's executable is run directly: no shell sees its parameters. */
export async function pcProgram(request: ProgramRequest): Promise<Program> {
  const { parameters = '', macros, workPath, searchPath, files } = request;
  const script = executableOf(request);
  const path = await findProgram(files, script, workPath, searchPath);
  if (path === undefined) throw fileFault('sc', script, NOT_FOUND);
  const error = await whyNotExecutable(files, path);
  if (error !== undefined) throw fileFault('sc', path, causeOf(error), error);
  // The C library hands a file of unknown format to `sh`, which would run the lines of a batch file.
  const head = await readHead(files, path).catch(() => undefined);
  if (head !== undefined && !head.startsWith('#!') && (head.startsWith('MZ') || !head.includes('\0'))) {
    throw fileFault('sc', path, {
      en: 'it is neither a program for this system nor a script with a #! line',
      ja: 'このシステム用のプログラムでも、#! 行のあるスクリプトでもありません',
    });
  }
  return { argv: [path, ...windowsArguments(parameters, macros)] };
}

export function executableOf({ text, script }: Pick<ProgramRequest, 'text' | 'script'>): string {
  if (script && !text) return script;
  throw new YakanError('bad-definition', {
    en: 'A PC job needs an executable file (sc), and cannot run command text (te).',
    ja: 'PC ジョブには実行ファイル名 (sc) が必要です。コマンド文 (te) は実行できません。',
  });
}
