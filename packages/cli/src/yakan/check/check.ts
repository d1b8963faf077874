import type { TextEncoding } from '@yakan/core-model';
import type { DefinitionFiles } from '@yakan/definition-parser';
import { errorCount, readDefinitionFiles } from '../../files/definition-files.ts';
import { diagnosticLines } from '../../files/diagnostic-lines.ts';
import { coloursFor } from '../../terminal/colours.ts';
import { say } from '../../terminal/language.ts';
import { printJson, printLines } from '../../terminal/output.ts';

export interface CheckOptions {
  readonly json?: true;
  readonly encoding?: TextEncoding;
}

export async function check(files: readonly string[], { json, encoding }: CheckOptions): Promise<void> {
  const read = await readDefinitionFiles(files, { encoding });
  if (errorCount(read.diagnostics) > 0) process.exitCode = 1;
  if (json) printJson(asJson(read));
  else printLines([...diagnosticLines(read.diagnostics, coloursFor(process.stdout)), summary(read)]);
}

function asJson({ unitCount, relationCount, diagnostics }: DefinitionFiles): object {
  return {
    units: unitCount,
    relations: relationCount,
    diagnostics: diagnostics.map(
      ({ file, line, column, cell, severity, code, message, hint, sourceLine }) => ({
        file,
        line,
        column,
        cell,
        severity,
        code,
        message: say(message),
        hint: hint && say(hint),
        sourceLine,
      }),
    ),
  };
}

function summary(read: DefinitionFiles): string {
  const { unitCount, relationCount } = read;
  const errors = errorCount(read.diagnostics);
  const warnings = read.diagnostics.length - errors;
  const colour = errors > 0 ? 'red' : warnings > 0 ? 'yellow' : 'green';
  const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;
  return coloursFor(process.stdout)[colour](
    say({
      en: `${count(unitCount, 'unit')}, ${count(relationCount, 'relation')}: ${count(errors, 'error')}, ${count(warnings, 'warning')}`,
      ja: `ユニット ${unitCount} 個、関連 ${relationCount} 個: エラー ${errors} 件、警告 ${warnings} 件`,
    }),
  );
}
