import {
  errorText,
  type Message,
  type PatternDialect,
  translatePattern,
  verbatim,
  YakanError,
} from '@yakan/core-model';
import { RE2JS } from 're2js';

/** A JP1 regular expression, which matches any part of a text, in linear time. */
export interface Pattern {
  test(text: string): boolean;
  /** The part that matched, then that of each group. */
  search(text: string): string[] | undefined;
}

/** Throws a `YakanError` that names the pattern and what is wrong with it. */
export function compilePattern(pattern: string, dialect: PatternDialect): Pattern {
  const compiled = compile(pattern, dialect);
  // Most patterns are plain words, for which a substring search is many times quicker.
  const isPlain = !/[\\^$.*+?()[{|]/.test(pattern);
  const test = (text: string): boolean => (isPlain ? text.includes(pattern) : compiled.test(text));
  return {
    test,
    search(text) {
      const matcher = test(text) ? compiled.matcher(text) : undefined;
      if (!matcher?.find()) return undefined;
      return Array.from({ length: compiled.groupCount() + 1 }, (_, group) => matcher.group(group) ?? '');
    },
  };
}

function compile(pattern: string, dialect: PatternDialect): RE2JS {
  const translation = translatePattern(pattern, dialect);
  if (translation.kind === 'refused') throw unusable(pattern, translation.reason);
  try {
    // POSIX takes the longest of the leftmost matches.
    return RE2JS.compile(translation.re2, RE2JS.LONGEST_MATCH);
  } catch (error) {
    throw unusable(pattern, verbatim(errorText(error)));
  }
}

function unusable(pattern: string, reason: Message): YakanError {
  return new YakanError('bad-argument', {
    en: `The pattern ${pattern} cannot be used: ${reason.en}.`,
    ja: `正規表現 ${pattern} は使用できません: ${reason.ja}。`,
  });
}
