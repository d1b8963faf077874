import type { Message, Unit, UnitPath } from '@yakan/core-model';

/** Every code with its severity. Programs match the codes, so they are never renamed. */
export const SEVERITIES = {
  'file-too-large': 'error',
  'bad-encoding': 'error',
  'nul-character': 'error',
  'no-units': 'error',
  'too-many-errors': 'error',
  'unexpected-text': 'error',
  'missing-semicolon': 'error',
  'missing-brace': 'error',
  'unclosed-quote': 'error',
  'unclosed-comment': 'error',
  'bad-header': 'error',
  'too-deep': 'error',
  'bad-name': 'error',
  'duplicate-unit': 'error',
  'missing-type': 'error',
  'bad-value': 'error',
  'bad-date': 'error',
  'bad-time': 'error',
  'bad-cycle': 'error',
  'bad-rule-number': 'error',
  'too-long': 'error',
  'too-many': 'error',
  'duplicate-key': 'error',
  'missing-key': 'error',
  'conflicting-keys': 'error',
  'bad-containment': 'error',
  'bad-relation': 'error',
  'relation-missing-unit': 'error',
  'relation-to-self': 'error',
  'relation-cycle': 'error',
  'relation-after-recovery': 'error',
  'bad-conditional-relation': 'error',
  'bad-judgment-predecessor': 'error',
  'bad-or-predecessor': 'error',
  'bad-workbook': 'error',
  'unknown-column': 'error',
  'bad-cell': 'error',
  'skipped-sheet': 'warning',
  'ambiguous-encoding': 'warning',
  'unknown-type': 'warning',
  'unknown-key': 'warning',
  'misplaced-key': 'warning',
  'ineffective-key': 'warning',
  'ignored-offset': 'warning',
  'shell-code': 'warning',
  'stray-hash': 'warning',
  'duplicate-relation': 'warning',
  'element-mismatch': 'warning',
  'missing-reference': 'warning',
  'replaced-unit': 'warning',
  'incomplete-unit': 'warning',
  'bad-pattern': 'warning',
  'never-runs': 'warning',
  'not-runnable': 'warning',
  'starts-at-once': 'warning',
} as const;

export type DiagnosticCode = keyof typeof SEVERITIES;

/** What is wrong, not yet where. */
export interface Fault {
  readonly code: DiagnosticCode;
  readonly message: Message;
  readonly hint?: Message;
}

/** A fault at an index into the text of a file. */
export interface TextFault extends Fault {
  readonly offset: number;
  readonly unit?: Unit;
}

/** A fault in a file. */
export interface Diagnostic extends Fault, FilePlace {
  readonly severity: 'error' | 'warning';
  /** The unit that was being checked. Only for a reader that keeps a `SourceMap`. */
  readonly unit?: Unit;
}

export interface FileDiagnostic extends Omit<Diagnostic, 'code'> {
  readonly code: DiagnosticCode | 'unreadable-file';
}

/** Lines and columns count from 1, and a column counts characters. */
export interface FilePlace {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** In a workbook, the address of the cell, whose row and column are then the line and column. */
  readonly cell?: string;
  /** The offending line. Of a very long one, only the start. */
  readonly sourceLine: string;
}

/** A fault in a unit that came from no file. */
export interface UnitDiagnostic extends Fault {
  readonly severity: 'error' | 'warning';
  readonly path: UnitPath;
  /** The parameter at fault. Absent when it is the unit as a whole. */
  readonly key?: string;
}

const HARMLESS: readonly DiagnosticCode[] = ['element-mismatch', 'duplicate-relation', 'stray-hash'];

/** Scripts take any output for a failure, so what changes nothing about a run is left to `yakan check`. */
export function isWorthSaying({ code }: { readonly code: DiagnosticCode }): boolean {
  return !HARMLESS.includes(code);
}

const EXCERPT_LENGTH = 60;

/** Enough of a user's text to recognise it in a one-line message. */
export function excerpt(text: string): string {
  const start = text
    .slice(0, EXCERPT_LENGTH)
    .replace(/\p{Cc}/gu, ' ')
    .replace(/\p{Cs}/gu, '');
  return text.length > EXCERPT_LENGTH ? `${start}...` : start;
}
