import {
  type Day,
  findUnit,
  formatDay,
  type Instant,
  type JobGroup,
  type Jobnet,
  parentPath,
  requireUnit,
  rootJobnetPath,
  rootJobnetPaths,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';
import { calendarOf } from '../../calendar/business-calendar.ts';
import type { Draft } from '../../state/draft.ts';
import { flowGraph } from '../../state/flow-graph.ts';
import { isPending, type Run } from '../../state/run.ts';
import type { ServiceView } from '../../state/service-view.ts';
import { startConditionOf } from '../events/start-condition.ts';
import { discardRun, type Start } from './generations.ts';
import { nextRunOf, setPlan } from './planner.ts';
import { futureGenerationsOf, type RegistrationTiming } from './registration-request.ts';

export const MOST_SCHEDULED_GENERATIONS = 7680;

export function requireRootJobnet(view: ServiceView, path: UnitPath): void {
  requireUnit(view.definitions, path);
  if (rootJobnetPath(view.definitions, path) === path) return;
  throw new YakanError('wrong-unit-type', {
    en: `${path} is not a root jobnet.`,
    ja: `${path} はルートジョブネットではありません。`,
  });
}

export function checkRegistrable(draft: Draft, path: UnitPath, timing: RegistrationTiming): void {
  requireRootJobnet(draft, path);
  if (!draft.control.running || draft.control.stopping) {
    throw new YakanError(
      'wrong-state',
      {
        en: `The scheduler service ${draft.name} is stopped or stopping.`,
        ja: `スケジューラーサービス ${draft.name} は停止中または停止処理中です。`,
      },
      { en: 'Start it with ajsstart.', ja: 'ajsstart で起動してください。' },
    );
  }
  const jobnet = draft.jobnet(path);
  checkConnectorUse(jobnet, path);
  if (timing.kind !== 'immediate') {
    for (const node of flowGraph(jobnet, path).values()) {
      if ('schedule' in node.unit) calendarOf(draft.definitions, node.path);
    }
  }
  if (
    planningGroupOf(draft, path) &&
    (timing.kind === 'immediate' || timing.kind === 'planned' || futureGenerationsOf(timing))
  ) {
    throw new YakanError('wrong-unit-type', {
      en: `${path} is in a planning group, so it is registered only for fixed dates (ajsentry -b -e, -d -t or -p).`,
      ja: `${path} はプランニンググループ内にあるため、日付を指定した確定実行登録（ajsentry -b -e、-d -t、-p）だけができます。`,
    });
  }

  // A plan that has run out is no obstacle: it gives way.
  const next = nextRunOf(draft, path);
  if (next && !next.occurrence) {
    if (timing.kind === 'immediate' || (timing.kind === 'listed' && !timing.futureGenerations)) return;
    discardRun(draft, next);
    setPlan(draft, path, undefined);
  } else if (
    next ??
    (timing.kind === 'planned' && draft.runsOf(path).some((run) => isPending(run) && run.method === 'fixed'))
  ) {
    throw new YakanError(
      'already-registered',
      {
        en: `${path} is already registered and has a next run.`,
        ja: `${path} はすでに実行登録されていて、次回実行予定があります。`,
      },
      {
        en: 'Add a run with ajsplan -q, or cancel the registration with ajsleave.',
        ja: 'ajsplan -q で実行を追加するか、ajsleave で登録を解除してください。',
      },
    );
  }
}

export function checkConnectorUse(jobnet: Jobnet, path: UnitPath): void {
  const usesConnector = (): boolean =>
    jobnet.orderControl !== undefined ||
    [...flowGraph(jobnet, path).values()].some(({ unit }) => unit.kind === 'connector');
  if (startConditionOf(jobnet)?.children.length && usesConnector()) {
    throw new YakanError('bad-definition', {
      en: `${path} has a start condition, so it can neither hold a jobnet connector nor be the target of one.`,
      ja: `${path} には起動条件があるため、ジョブネットコネクタを含めることも、その接続先にすることもできません。`,
    });
  }
}

export function checkGenerationCount(path: UnitPath, count: number): void {
  if (count <= MOST_SCHEDULED_GENERATIONS) return;
  throw new YakanError('limit-exceeded', {
    en: `${path} would have more than ${MOST_SCHEDULED_GENERATIONS} scheduled generations.`,
    ja: `${path} の予定世代が ${MOST_SCHEDULED_GENERATIONS} を超えます。`,
  });
}

function planningGroupOf(view: ServiceView, path: UnitPath): JobGroup | undefined {
  const parent = findUnit(view.definitions, parentPath(path));
  return parent?.kind === 'job-group' && parent.planning ? parent : undefined;
}

/**
 * The roots of a planning group are variants of one job, so only one may be in operation on any day.
 * Runs at times that an operator gave may alternate, even within a day, as in JP1's own examples.
 */
export function checkNoOverlap(view: ServiceView, path: UnitPath, starts: readonly Start[]): void {
  const group = planningGroupOf(view, path);
  if (!group || starts.length === 0) return;
  const span = (runs: readonly { executionDay: Day }[]): [number, number] => {
    const days = runs.map(({ executionDay }) => executionDay);
    return [Math.min(...days), Math.max(...days)];
  };
  const [first, last] = span(starts);
  const byRules = starts.some(({ occurrence }) => occurrence);
  const times = new Set<Instant | undefined>(starts.map(({ at }) => at));
  const isRival = (run: Run): boolean =>
    byRules || run.occurrence !== undefined || times.has(run.root.scheduledAt);
  for (const sibling of rootJobnetPaths(group, parentPath(path))) {
    const [from, to] = span(view.runsOf(sibling).filter(isRival));
    if (sibling === path || from > last || to < first) continue;
    const period = `${formatDay(from as Day)} - ${formatDay(to as Day)}`;
    throw new YakanError('already-registered', {
      en: `The period overlaps that of ${sibling} (${period}) in the same planning group.`,
      ja: `同じプランニンググループの ${sibling} の期間（${period}）と重なっています。`,
    });
  }
}
