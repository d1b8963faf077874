import {
  DEFAULT_PATTERN_DIALECT,
  EXTRACTION_DIALECT,
  macroNames,
  type PatternDialect,
  translatePattern,
} from '@yakan/core-model';
import { excerpt } from '../diagnostic.ts';
import { EVENT_RECEPTION_KEYS, LOG_MONITORING_KEYS } from '../keys/event-job-keys.ts';
import { COMMAND_KEYS } from '../keys/standard-job-keys.ts';
import type { UnitCheck } from './unit-check.ts';

const ONLY_EXTENDED = {
  en: 'It is a valid extended pattern, so this does not apply where YAKAN_REGEXP is extended.',
  ja: '拡張正規表現としては正しいため、YAKAN_REGEXP が extended の環境では問題ありません。',
};

/** Warns of the regular expressions that Yakan cannot match, each at its own line. */
export function checkPatterns(check: UnitCheck): void {
  const { unit, values } = check;
  if (unit.kind === 'event-reception-job') {
    const { evusr, evgrp, evhst, evwms, evdet, evwfr } = EVENT_RECEPTION_KEYS;
    for (const { value, index } of [evusr, evgrp, evhst, evwms, evdet].flatMap((key) => values.entries(key)))
      checkPattern(check, value, index);
    for (const { value, index } of values.entries(evwfr)) checkPattern(check, value.value, index);
  } else if (unit.kind === 'log-monitoring-job') {
    const { lftpd, lfmks } = LOG_MONITORING_KEYS;
    for (const { value, index } of [lftpd, lfmks].flatMap((key) => values.entries(key)))
      for (const { pattern } of value) checkPattern(check, pattern, index);
  } else if (unit.kind === 'passing-information-job') {
    for (const { value, index } of values.entries(COMMAND_KEYS.env))
      if (value.name.startsWith('AJS2SO_RE_')) checkPattern(check, value.value, index, EXTRACTION_DIALECT);
  }
}

function checkPattern(
  { report, patternDialect = DEFAULT_PATTERN_DIALECT }: UnitCheck,
  pattern: string,
  index: number,
  dialect: PatternDialect = patternDialect,
): void {
  const translation = translatePattern(pattern, dialect);
  // A macro variable may bring what the pattern lacks, so only the run can tell.
  if (translation.kind === 'translated' || macroNames(pattern).length > 0) return;
  const { en, ja } = translation.reason;
  const message = {
    en: `The pattern ${excerpt(pattern)} cannot be used: ${en}. The job fails if it is reached.`,
    ja: `正規表現 ${excerpt(pattern)} は使用できません: ${ja}。このジョブは実行すると失敗します。`,
  };
  const hint = translatePattern(pattern, 'extended').kind === 'translated' ? ONLY_EXTENDED : undefined;
  report({ code: 'bad-pattern', message, hint }, index);
}
