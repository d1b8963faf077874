import { decodeText, encodeText, type TextEncoding, YakanError } from '@yakan/core-model';
import {
  decodeDefinition,
  DEFINITION_LIMITS,
  formatDefinition,
  syntaxErrors,
} from '@yakan/definition-parser';
import { writeWholeFile, writingTo } from '@yakan/system/files/whole-file.ts';
import { oneLine } from '@yakan/system/text/one-line.ts';
import type { OutputOptions } from '../../arguments/common-options.ts';
import { errorCount, requireNoErrors } from '../../files/definition-files.ts';
import { expandFolders } from '../../files/expand-folders.ts';
import { readInput } from '../../files/read-input.ts';
import { printFailure } from '../../terminal/failure.ts';
import { printLines, write } from '../../terminal/output.ts';

export interface FormatOptions extends OutputOptions {
  readonly check?: true;
  readonly encoding?: TextEncoding;
}

/** Lists the files that change. One that cannot be formatted is left alone, and stops no other. */
export async function formatFiles(
  names: readonly string[],
  { check, encoding, ...output }: FormatOptions,
): Promise<void> {
  let exitCode = 0;
  for (const file of expandFolders(names)) {
    try {
      const before = await readInput(file, DEFINITION_LIMITS.fileBytes);
      const after = formatBytes(file, before, encoding, output);
      if (file === '-' && !check) write(after);
      else if (!before.equals(after)) {
        if (check) exitCode ||= 1;
        else await writingTo(file, () => writeWholeFile(file, after));
        printLines([oneLine(file)]);
      }
    } catch (error) {
      printFailure(error);
      exitCode = 2;
    }
  }
  if (exitCode > 0) process.exitCode = exitCode;
}

/** Unless told otherwise, in the encoding that the bytes have, with their byte-order mark and their commonest line end. */
export function formatBytes(
  file: string,
  bytes: Buffer,
  given?: TextEncoding,
  { outputEncoding, crlf }: OutputOptions = {},
): Uint8Array {
  const { text, diagnostics } = decodeDefinition({ file, content: bytes }, given);
  requireNoErrors(errorCount(diagnostics) > 0 ? diagnostics : syntaxErrors(file, text));

  const { text: original, encoding } = decodeText(bytes, given);
  const hasMark = /^(efbbbf|fffe|feff)/.test(bytes.toString('hex', 0, 3));
  const encode = (content: string): Uint8Array => {
    if (encoding === 'utf-8') return encodeText(hasMark ? `\ufeff${content}` : content, encoding);
    return encodeText(content, encoding).subarray(encoding.startsWith('utf-16') && !hasMark ? 2 : 0);
  };
  const formatted = formatDefinition(text).replaceAll('\n', crlf ? '\r\n' : commonestLineEnd(original));
  if (outputEncoding) return encodeText(formatted, outputEncoding, () => file);
  if (formatted === original) return bytes;
  const result = encode(formatted);
  if (bytes.equals(encode(original)) && decodeText(result, given).text === formatted) return result;
  throw new YakanError(
    'bad-file',
    {
      en: `${file} was left alone: written back in ${encoding}, some of its characters would not be the same bytes or read the same.`,
      ja: `${file} は整形しませんでした。${encoding} で書き戻すと、バイト列または読み取り結果が変わる文字があります。`,
    },
    {
      en: 'Name its encoding with --encoding, or save it as UTF-8.',
      ja: '--encoding で文字コードを指定するか、UTF-8 で保存し直してください。',
    },
  );
}

function commonestLineEnd(text: string): string {
  const counts = new Map([['\n', 0]]);
  for (const [end] of text.matchAll(/\r\n?|\n/g)) counts.set(end, (counts.get(end) ?? 0) + 1);
  return [...counts].reduce((most, next) => (next[1] > most[1] ? next : most))[0];
}
