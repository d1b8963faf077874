import type { Diagnostic } from '../diagnostic.ts';
import { locateFaults } from '../syntax/locate-faults.ts';
import type { Statement } from '../syntax/statement-scanner.ts';
import { readUnitBlocks } from '../syntax/unit-blocks.ts';
import { placedTokens } from './placed-tokens.ts';

/** The faults that leave the structure of a text with LF line ends in doubt. A bad value is not one of them. */
export function syntaxErrors(file: string, text: string): readonly Diagnostic[] {
  return locateFaults(file, text, [...readUnitBlocks(text).faults]);
}

/**
 * Lays out a text that has no syntax errors as `ajsprint` does: a statement or brace a line, indented with tabs.
 * Order, values and comments stay as they are, and so does one empty line where there were any.
 */
export function formatDefinition(text: string): string {
  const lines: string[] = [];
  let depth = 0;
  let mayBeParted = false;
  const add = (line: string, blanks: string): void => {
    if (mayBeParted && blanks.indexOf('\n') !== blanks.lastIndexOf('\n')) lines.push('');
    lines.push('\t'.repeat(depth) + line);
    mayBeParted = true;
  };

  for (const { gap, token } of placedTokens(text)) {
    // Blanks at the even indexes, comments at the odd.
    const parts = gap.split(/(\/\*.*?\*\/)/s);
    for (let at = 1; at < parts.length; at += 2) {
      const [blanks = '', comment = ''] = parts.slice(at - 1, at + 1);
      if (lines.length === 0 || blanks.includes('\n')) add(comment, blanks);
      else lines.push(`${lines.pop()} ${comment}`);
    }
    if (token?.kind === 'statement') add(statementText(token), parts.at(-1) ?? '');
    else if (token?.kind === '}') {
      depth--;
      add('}', '');
    } else if (token) {
      add('{', '');
      depth++;
      mayBeParted = false;
    }
  }
  return lines.map((line) => `${line}\n`).join('');
}

function statementText({ key, value }: Statement): string {
  if (key !== 'unit') return `${key}=${value};`;
  const [name = '', mode = '', owner = '', group = ''] = value.split(',').map((field) => field.trim());
  return `unit=${name},${mode},${owner},${group};`;
}
