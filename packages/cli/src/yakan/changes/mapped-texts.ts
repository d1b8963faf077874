import { type TextEncoding, type Unit, YakanError } from '@yakan/core-model';
import {
  type Definition,
  type DiagnosticCode,
  readDefinitions,
  SiteMapping,
  syntaxErrors,
} from '@yakan/definition-parser';
import { quoted } from '@yakan/definition-tools/csv/file-lines.ts';
import type { OutputOptions } from '../../arguments/common-options.ts';
import { inOutputForm } from '../../arguments/output-form.ts';
import { errorCount, readTexts, requireNoErrors } from '../../files/definition-files.ts';
import { expandFolders } from '../../files/expand-folders.ts';
import { readTextFile } from '../../files/text-file.ts';
import { say } from '../../terminal/language.ts';
import { printNote, write } from '../../terminal/output.ts';
import { readMappingRules } from './mapping-file.ts';

export interface MappingOptions {
  readonly map?: string;
  readonly reverse?: true;
  readonly encoding?: TextEncoding;
}

/** With these, the tree is not all that was written. */
const HIDING_UNITS: readonly DiagnosticCode[] = [
  'no-units',
  'missing-type',
  'duplicate-unit',
  'too-many-errors',
];

interface NamedText {
  readonly name: string;
  readonly text: string;
}

/** Files and folders as text, rewritten if there is a mapping. Rules that match nothing are warned of. */
export async function readMappedTexts(
  names: readonly string[],
  { map, reverse, encoding }: MappingOptions,
): Promise<NamedText[]> {
  if (reverse && map === undefined)
    throw new YakanError('bad-argument', {
      en: '--reverse goes with --map.',
      ja: '--reverse は --map と一緒に指定してください。',
    });
  const files = await readTexts(expandFolders(names), encoding);
  if (map === undefined) return files;

  const mapping = new SiteMapping(readMappingRules(await readTextFile(map), reverse));
  requireNoErrors(files.flatMap(({ name, text }) => syntaxErrors(name, text)));
  const mapped = files.map(({ name, text }) => ({ name, text: mapping.rewrite(text) }));
  for (const { file, line, kind, from } of mapping.unusedRules()) {
    printNote(
      say({
        en: `${file}:${line}: warning: The ${kind} ${quoted(from)} occurs nowhere in the definitions.`,
        ja: `${file}:${line}: 警告: ${kind} ${quoted(from)} は定義のどこにもありません。`,
      }),
    );
  }
  return mapped;
}

/** The units of texts, for a command that only looks at them: a bad value or relation is no obstacle. */
export function unitsOf(files: readonly NamedText[]): readonly Unit[] {
  const { units, diagnostics } = read(files);
  const errors = errorCount(diagnostics);
  if (errors === 0) return units;
  requireNoErrors(files.flatMap(({ name, text }) => syntaxErrors(name, text)));
  requireNoErrors(diagnostics.filter(({ code }) => HIDING_UNITS.includes(code)));
  const names = [
    ...new Set(diagnostics.filter(({ severity }) => severity === 'error').map(({ file }) => file)),
  ].join(' ');
  printNote(
    say({
      en: `warning: This could not be defined as it is. \`yakan check ${names}\` lists the errors (${errors}).`,
      ja: `警告: このままでは定義できません。${errors} 件のエラーは \`yakan check ${names}\` で確認できます。`,
    }),
  );
  return units;
}

function read(files: readonly NamedText[]): Definition {
  return readDefinitions(files.map(({ name, text }) => ({ file: name, content: text })));
}

export async function rewrite(
  names: readonly string[],
  options: MappingOptions & OutputOptions,
): Promise<void> {
  const files = await readMappedTexts(names, options);
  // A longer path may no longer fit its key.
  requireNoErrors(read(files).diagnostics.filter(({ severity }) => severity === 'error'));
  const whole = files.map(({ text }) => `${text.replaceAll('\x1a', '').trimEnd()}\n`).join('');
  write(inOutputForm(whole, { encoding: options.outputEncoding, crlf: options.crlf }));
}
