import { asYakanError, type TextEncoding, type Unit, YakanError } from '@yakan/core-model';
import {
  decodeDefinition,
  DEFINITION_LIMITS,
  type DefinitionFile,
  type DefinitionFiles,
  type Diagnostic,
  type FileDiagnostic,
  readDefinitions,
  type ReadOptions,
} from '@yakan/definition-parser';
import type { ImportedWorkbook } from '@yakan/definition-tools/workbook/import-workbook.ts';
import { inCells, isWorkbook } from '@yakan/definition-tools/workbook/workbook-files.ts';
import type { Api } from '@yakan/server';
import { coloursFor } from '../terminal/colours.ts';
import { printNote } from '../terminal/output.ts';
import { diagnosticLines } from './diagnostic-lines.ts';
import { readInput } from './read-input.ts';
import { sitePatternDialect } from './site-pattern-dialect.ts';

/** Reads all the files, workbooks too, whatever is wrong with some of them. `-` is standard input. */
export async function readDefinitionFiles(
  files: readonly string[],
  options: ReadOptions,
): Promise<DefinitionFiles> {
  const contents: DefinitionFile[] = [];
  const unreadable: FileDiagnostic[] = [];
  const workbooks = new Map<string, ImportedWorkbook>();
  for (const file of files) {
    try {
      const bytes = await readInput(file, DEFINITION_LIMITS.fileBytes);
      const workbook = isWorkbook(file, bytes)
        ? await (
            await import('@yakan/definition-tools/workbook/read-workbook.ts')
          ).readWorkbook(file, bytes, options)
        : undefined;
      if (workbook) workbooks.set(file, workbook);
      if (workbook) options.sources?.addWorkbook(file, workbook);
      if (workbook?.text !== '') contents.push({ file, content: workbook?.text ?? bytes });
    } catch (error) {
      const { text: message, hint } = asYakanError(error);
      const place = { file, line: 1, column: 1, sourceLine: '' };
      unreadable.push({ ...place, severity: 'error', code: 'unreadable-file', message, hint });
    }
  }
  const definition = readDefinitions(contents, { patternDialect: sitePatternDialect(), ...options });
  const byFile = new Map(files.map((file): [string, Diagnostic[]] => [file, []]));
  for (const diagnostic of definition.diagnostics) byFile.get(diagnostic.file)?.push(diagnostic);
  const diagnostics = [...byFile].flatMap(([file, found]) => {
    const workbook = workbooks.get(file);
    return workbook ? inCells(workbook, found) : found;
  });
  return { ...definition, diagnostics: [...unreadable, ...diagnostics] };
}

/** For a command that goes on to use the units: prints the diagnostics, and throws if one is an error. */
export async function loadDefinitionFiles(
  files: readonly string[],
  options: ReadOptions = {},
): Promise<readonly Unit[]> {
  const { units, diagnostics } = await readDefinitionFiles(files, options);
  requireNoErrors(diagnostics);
  return units;
}

/** The same for diagnostics from elsewhere, such as the manager. They go to standard error. */
export function requireNoErrors(diagnostics: readonly FileDiagnostic[]): void {
  if (diagnostics.length > 0) printNote(diagnosticLines(diagnostics, coloursFor(process.stderr)).join('\n'));
  const errors = errorCount(diagnostics);
  if (errors === 0) return;
  throw new YakanError('bad-definition', {
    en: `The definition has ${errors === 1 ? 'an error' : `${errors} errors`}, so it was not used.`,
    ja: `定義に ${errors} 件のエラーがあるため、使用しませんでした。`,
  });
}

export function errorCount(diagnostics: readonly FileDiagnostic[]): number {
  return diagnostics.filter(({ severity }) => severity === 'error').length;
}

type FileText = Api['units/check']['request']['files'][number];

/** The files as text. `-` is standard input. */
export async function readTexts(names: readonly string[], encoding?: TextEncoding): Promise<FileText[]> {
  const files: FileText[] = [];
  const faults: Diagnostic[] = [];
  for (const name of names) {
    const content = await readInput(name, DEFINITION_LIMITS.fileBytes);
    const { text, diagnostics } = decodeDefinition({ file: name, content }, encoding);
    files.push({ name, text });
    faults.push(...diagnostics);
  }
  requireNoErrors(faults);
  return files;
}
