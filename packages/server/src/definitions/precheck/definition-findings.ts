import { isJob, type JobGroup, type Message, parentPath, type PatternDialect } from '@yakan/core-model';
import { checkUnitAlone, type DiagnosticCode, placementUnder } from '@yakan/definition-parser';
import type { Examination, Obstacle } from '@yakan/scheduler';
import type { CheckItem, Finding } from './findings.ts';

/** The parser's warnings that mean a unit will not do its work. What it calls an error is never stored. */
const WARNINGS: ReadonlySet<DiagnosticCode> = new Set([
  'incomplete-unit',
  'not-runnable',
  'unknown-type',
  'never-runs',
  'bad-pattern',
  'missing-reference',
] as const);

/** What is wrong with a unit whatever its agent has. */
export function definitionFindings(
  definitions: JobGroup,
  { path, unit, obstacles }: Examination,
  dialect: PatternDialect | undefined,
): Finding[] {
  if (path === '/') return [];
  const finding = (item: CheckItem, message: Message): Finding => ({
    path,
    type: unit.type,
    item,
    result: 'error',
    message,
  });
  const own: CheckItem = isJob(unit) ? 'detail' : 'jobnet';
  return [
    ...obstacles.map((obstacle) => finding(isOfOrder(obstacle) ? 'order' : own, obstacle.reason)),
    ...checkUnitAlone(unit, placementUnder(definitions, parentPath(path)), dialect)
      .filter(({ code }) => WARNINGS.has(code))
      .map(({ code, message }) =>
        finding(code === 'incomplete-unit' && isJob(unit) ? 'empty' : own, message),
      ),
  ];
}

function isOfOrder({ key = '' }: Obstacle): boolean {
  return ['ar', 'eun', 'ncr', 'ncn'].includes(key);
}
