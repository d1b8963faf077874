import { formatDay, formatInstant } from '@yakan/core-model';
import type { FilePlace } from '@yakan/definition-parser';
import type { Assessment } from '@yakan/definition-tools/assessment/assessment.ts';
import { say } from '../../terminal/language.ts';

export function jsonReport(assessment: Assessment): object {
  const { period, zone, files, skipped, counts, types, jobnets, findings, needs, outside, dates } =
    assessment;
  // Thousands of jobnets share a few lists of runs.
  const lists = [...new Set(dates.flatMap(({ starts }) => (starts ? [starts] : [])))];
  const indexes = new Map(lists.map((starts, index) => [starts, index]));
  return {
    from: formatDay(period.first),
    to: formatDay(period.last),
    timeZone: zone,
    files,
    skipped,
    ...counts,
    types: types.map(({ type, count }) => ({ type, count })),
    jobnets,
    findings: findings.map((finding) => ({
      ...placeOf(finding),
      path: finding.path ?? null,
      effect: finding.effect,
      code: finding.code,
      message: say(finding.message),
      wayOut: say(finding.wayOut),
    })),
    provide: needs,
    outside: outside.map((each) => ({
      ...placeOf(each),
      path: each.path,
      key: each.key,
      target: each.target,
    })),
    dates: dates.map(({ path, isScheduled, starts, caveats }) => ({
      path,
      scheduled: isScheduled,
      runList: starts ? indexes.get(starts) : null,
      caveats: caveats.map((caveat) => ({ ...caveat, message: say(caveat.message) })),
    })),
    runLists: lists.map((starts) =>
      starts.map(({ executionDay, at }) => ({ date: formatDay(executionDay), at: formatInstant(at, zone) })),
    ),
  };
}

function placeOf({ file, line, column, cell }: FilePlace): object {
  return { file, line, column, cell };
}
