import type { UnitDiagnostic } from '@yakan/definition-parser';
import { WARNING_ID } from '../classic/framework/failure-table.ts';
import { say } from '../terminal/language.ts';
import { printNote } from '../terminal/output.ts';

/** What the manager has to say of a change that it made. */
export function printWarnings(warnings: readonly UnitDiagnostic[]): void {
  for (const { path, message } of warnings) printNote(`${WARNING_ID} ${path}: ${say(message)}`);
}
