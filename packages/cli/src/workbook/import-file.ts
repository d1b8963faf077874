import { DEFINITION_LIMITS, parseDefinition } from '@yakan/definition-parser';
import { requireNoErrors } from '../definitions/definition-files.ts';
import { inOutputForm } from '../definitions/output-form.ts';
import { readInput } from '../definitions/read-input.ts';
import { readWorkbook } from './read-workbook.ts';
import type { ImportOptions } from './workbook-command.ts';
import { inCells } from './workbook-files.ts';
import { writeResult } from './write-result.ts';

export async function importFile(file: string, options: ImportOptions): Promise<void> {
  const workbook = await readWorkbook(file, await readInput(file, DEFINITION_LIMITS.fileBytes), options);
  const { text } = workbook;
  requireNoErrors(inCells(workbook, text === '' ? [] : parseDefinition(text, { file }).diagnostics));
  const content = inOutputForm(text, { encoding: options.outputEncoding, crlf: options.crlf });
  await writeResult(content, options.output, [file]);
}
