import { existsSync } from 'node:fs';
import {
  causeOf,
  type Extraction,
  EXTRACTION_DIALECT,
  shiftJisLength,
  systemErrorCode,
  YakanError,
} from '@yakan/core-model';
import { compilePattern, type Pattern } from '@yakan/events';
import { cutMarkOf } from '@yakan/protocol/agent/output-cut.ts';
import type { Outcome } from '@yakan/protocol/agent/protocol.ts';
import { readLines } from './read-lines.ts';

const NO_MATCH_CODE = 1;
const VALUE_LIMIT_BYTES = 4085;

/** Sets each macro variable from the first line of the output that its pattern matches. */
export async function extract(
  outputPath: string,
  extractions: readonly Extraction[],
  isCancelled: () => boolean,
): Promise<Outcome> {
  const unmatched = new Set(
    extractions.map((extraction) => ({ ...extraction, compiled: compile(extraction) })),
  );
  const macros = Object.fromEntries(extractions.map(({ macro }) => [macro, '']));
  const isCut = existsSync(cutMarkOf(outputPath));
  try {
    for await (const lines of readLines(outputPath, { wholeOnly: isCut })) {
      for (const search of unmatched) {
        const value = firstMatch(search.compiled, lines);
        if (value === undefined) continue;
        macros[search.macro] = value;
        unmatched.delete(search);
      }
      if (unmatched.size === 0 || isCancelled()) break;
    }
  } catch (error) {
    // A stream that got nothing may have no file.
    if (systemErrorCode(error) !== 'ENOENT') throw unreadable(outputPath, error);
  }
  for (const [macro, value] of Object.entries(macros)) checkValue(macro, value);
  if (unmatched.size === 0) return { kind: 'exited', code: 0, macros };
  const missing = [...unmatched].map(({ macro, pattern }) => `?${macro}? (${pattern})`).join(', ');
  if (isCut) throw notInKeptPart(missing);
  const reason = {
    en: `No line of the preceding job's standard output matches the pattern of ${missing}`,
    ja: `先行ジョブの標準出力に、${missing} の正規表現と一致する行がありません`,
  };
  return { kind: 'exited', code: NO_MATCH_CODE, reason, macros };
}

function firstMatch(pattern: Pattern, lines: readonly string[]): string | undefined {
  for (const line of lines) {
    const found = pattern.search(line);
    if (found) return found[1] ?? found[0];
  }
  return undefined;
}

function compile({ macro, pattern }: Extraction): Pattern {
  try {
    return compilePattern(pattern, EXTRACTION_DIALECT);
  } catch (error) {
    const { en, ja } = causeOf(error);
    throw new YakanError('bad-definition', { en: `?${macro}?: ${en}`, ja: `?${macro}?: ${ja}` });
  }
}

/** A value that was cut short would pass for a right one, and neither PostgreSQL nor a process takes a NUL. */
function checkValue(macro: string, value: string): void {
  if (shiftJisLength(value) <= VALUE_LIMIT_BYTES && !value.includes('\0')) return;
  throw new YakanError('limit-exceeded', {
    en: `The value found for ?${macro}? is longer than ${VALUE_LIMIT_BYTES} bytes or holds a NUL character`,
    ja: `?${macro}? の値が ${VALUE_LIMIT_BYTES} バイトを超えているか、NUL 文字を含んでいます`,
  });
}

/** "No match" would be a guess, on which successors act. */
function notInKeptPart(missing: string): YakanError {
  return new YakanError('limit-exceeded', {
    en: `The preceding job's standard output passed YAKAN_MAX_OUTPUT_MB, and no line that was kept matches the pattern of ${missing}`,
    ja: `先行ジョブの標準出力が YAKAN_MAX_OUTPUT_MB を超えており、保存された範囲には ${missing} の正規表現と一致する行がありません`,
  });
}

function unreadable(path: string, error: unknown): YakanError {
  const cause = causeOf(error);
  return new YakanError('bad-file', {
    en: `Cannot read the preceding job's standard output, ${path}: ${cause.en}`,
    ja: `先行ジョブの標準出力 ${path} を読み込めません: ${cause.ja}`,
  });
}
