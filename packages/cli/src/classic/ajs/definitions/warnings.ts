import { type DiagnosticCode, isWorthSaying, type UnitDiagnostic } from '@yakan/definition-parser';
import { say } from '../../../terminal/language.ts';
import { printNote } from '../../../terminal/output.ts';
import { WARNING_ID } from '../../framework/failure-table.ts';

/** JP1's own message IDs, where its manual gives one. */
const MESSAGE_IDS: Partial<Record<DiagnosticCode, string>> = { 'ignored-offset': 'KAVS0159-W' };

/** What the manager has to say of a change that it made. */
export function printWarnings({ warnings }: { readonly warnings: readonly UnitDiagnostic[] }): void {
  for (const { code, path, message } of warnings.filter(isWorthSaying))
    printNote(`${MESSAGE_IDS[code] ?? WARNING_ID} ${path}: ${say(message)}`);
}
