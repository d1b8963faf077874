import type { TextEncoding } from '@yakan/core-model';
import { DEFINITION_LIMITS, parseDefinition } from '@yakan/definition-parser';
import { readWorkbook } from '@yakan/definition-tools/workbook/read-workbook.ts';
import { inCells } from '@yakan/definition-tools/workbook/workbook-files.ts';
import type { OutputOptions } from '../../arguments/common-options.ts';
import { inOutputForm } from '../../arguments/output-form.ts';
import { requireNoErrors } from '../../files/definition-files.ts';
import { readInput } from '../../files/read-input.ts';
import { writeResult } from './write-result.ts';

export interface ImportOptions extends OutputOptions {
  readonly output?: string;
  readonly encoding?: TextEncoding;
  readonly sheet?: string;
}

export async function importFile(file: string, options: ImportOptions): Promise<void> {
  const workbook = await readWorkbook(file, await readInput(file, DEFINITION_LIMITS.fileBytes), options);
  const { text } = workbook;
  requireNoErrors(inCells(workbook, text === '' ? [] : parseDefinition(text, { file }).diagnostics));
  const content = inOutputForm(text, { encoding: options.outputEncoding, crlf: options.crlf });
  await writeResult(content, options.output, [file]);
}
