import type { FileDiagnostic } from '@yakan/definition-parser';
import { displayWidth } from '@yakan/system/text/display-width.ts';
import { maskControls } from '@yakan/system/text/printable.ts';
import type { Colours } from '../terminal/colours.ts';
import { say } from '../terminal/language.ts';

/** Characters of a long line that are shown on each side of the fault. */
const CONTEXT = 60;

const SEVERITIES = {
  error: { colour: 'red', word: { en: 'error', ja: 'エラー' } },
  warning: { colour: 'yellow', word: { en: 'warning', ja: '警告' } },
} as const;

/** Each diagnostic in the form that editors and compilers share, followed by an empty line. */
export function diagnosticLines(diagnostics: readonly FileDiagnostic[], colours: Colours): string[] {
  return diagnostics.flatMap((diagnostic) => {
    const { file, line, column, cell, severity, code, message, hint } = diagnostic;
    const paint = colours[SEVERITIES[severity].colour];
    const place = code === 'unreadable-file' ? file : `${file}:${cell ?? `${line}:${column}`}`;
    const label = paint(`${say(SEVERITIES[severity].word)}:`);
    return [
      `${colours.bold(`${place}:`)} ${label} ${say(message)} ${colours.dim(`[${code}]`)}`,
      ...excerptLines(diagnostic, paint('^')),
      ...(hint ? [`  ${colours.cyan(say({ en: 'hint:', ja: 'ヒント:' }))} ${say(hint)}`] : []),
      '',
    ];
  });
}

function excerptLines({ sourceLine, line, column }: FileDiagnostic, caret: string): string[] {
  const characters = Array.from(sourceLine);
  const at = column - 1;
  // Only the start of a very long line is kept, and the fault may lie beyond it.
  if (characters.length === 0 || at > characters.length) return [];
  const [start, end] = [Math.max(0, at - CONTEXT), at + CONTEXT];
  const before = (start > 0 ? '...' : '') + maskControls(characters.slice(start, at).join(''));
  const after = maskControls(characters.slice(at, end).join('')) + (end < characters.length ? '...' : '');
  const gutter = `  ${line} | `;
  return [gutter + before + after, '| '.padStart(gutter.length) + ' '.repeat(displayWidth(before)) + caret];
}
