import { joinMessages, type Message, type UnitPath, verbatim, YakanError } from '@yakan/core-model';
import type { Diagnostic, UnitDiagnostic } from '@yakan/definition-parser';

/** Beyond this an error message helps nobody. `units/check` gives the faults of files without a limit. */
const LISTED_ERRORS = 100;

/** Throws one error that lists every error among the faults, each with its place. */
export function refuseErrors(faults: readonly (Diagnostic | UnitDiagnostic)[]): void {
  const errors = faults.filter(({ severity }) => severity === 'error');
  if (errors.length === 0) return;
  const lines = errors.slice(0, LISTED_ERRORS).map((error): Message => {
    const place = 'path' in error ? error.path : `${error.file}:${error.line}:${error.column}`;
    const hint = error.hint ? [error.hint] : [];
    return joinMessages([verbatim(`  ${place}:`), error.message, ...hint], verbatim(' '));
  });
  const unlisted = errors.length - lines.length;
  if (unlisted > 0) lines.push({ en: `  and ${unlisted} more`, ja: `  ほか ${unlisted} 件` });
  const heading = {
    en: `Nothing was changed, because the definition would have ${errors.length === 1 ? 'an error' : `${errors.length} errors`}:`,
    ja: `定義に ${errors.length} 件のエラーがあるため、何も変更しませんでした。`,
  };
  throw new YakanError('bad-definition', joinMessages([heading, ...lines], verbatim('\n')));
}

export function unitExists(path: UnitPath, hint?: Message): YakanError {
  return new YakanError(
    'unit-exists',
    { en: `The unit ${path} exists already.`, ja: `ユニット ${path} はすでに存在します。` },
    hint,
  );
}
