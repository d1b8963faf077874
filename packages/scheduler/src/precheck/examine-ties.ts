import {
  childPath,
  findUnit,
  isJobnet,
  type Message,
  type OtherService,
  parentPath,
  type PlacedUnit,
  resolvePath,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';
import { calendarOf } from '../calendar/business-calendar.ts';
import { endOutOfReach, whyNoTarget } from '../engine/flow/connectors.ts';
import { candidatesFor } from '../engine/flow/paired-run.ts';
import { orderControlOf } from '../engine/flow/root-gates.ts';
import { orFault } from '../engine/registration/timetable.ts';
import { fullName } from '../impact/dependencies.ts';
import type { ServiceView } from '../state/service-view.ts';
import type { Obstacle, OutsideReference } from './obstacle.ts';

export interface Ties {
  readonly obstacles: Obstacle[];
  readonly outside: OutsideReference[];
  /** The root jobnets and job groups that it cannot do without. */
  readonly reliesOn: UnitPath[];
}

/** Follows every name that a unit has of another, as a run would. */
export function examineTies(view: ServiceView, placed: PlacedUnit): Ties {
  const ties: Ties = { obstacles: [], outside: [], reliesOn: [] };
  for (const examine of [examineWaits, examineConnector, examineOrderControl, examineSchedule])
    examine(view, placed, ties);
  return ties;
}

function missing({ obstacles, outside }: Ties, key: string, target: string, reason?: Message): void {
  outside.push({ key, target });
  if (reason) obstacles.push({ code: 'missing-reference', key, reason });
}

function examineWaits({ definitions }: ServiceView, { unit }: PlacedUnit, ties: Ties): void {
  for (const target of ('hold' in unit && unit.wait?.targets) || []) {
    const candidates = candidatesFor(definitions, target);
    ties.reliesOn.push(...candidates.map(({ root }) => root));
    if (candidates.length > 0) continue;
    missing(ties, 'eun', target, {
      en: `it waits for ${target}, which is not a defined jobnet or job`,
      ja: `待ち合わせ対象 ${target} は、定義されたジョブネット・ジョブではありません`,
    });
  }
}

function examineConnector(view: ServiceView, { path, unit }: PlacedUnit, ties: Ties): void {
  if (unit.kind !== 'connector') return;
  const { target = '', elsewhere } = unit;
  if (isElsewhere(view, elsewhere)) {
    missing(ties, 'ncr', fullName(target, elsewhere), endOutOfReach(view, unit)?.reason);
    return;
  }
  const reason = whyNoTarget(view.definitions, path, target);
  if (!reason) ties.reliesOn.push(...candidatesFor(view.definitions, target).map(({ root }) => root));
  else if (target && !findUnit(view.definitions, target)) missing(ties, 'ncr', target, reason);
  else ties.obstacles.push({ code: 'bad-connection', key: 'ncr', reason });
}

/** Only a jobnet that starts in step with its connector is held up by one that never calls. */
function examineOrderControl(view: ServiceView, { path, unit }: PlacedUnit, ties: Ties): void {
  const control = 'orderControl' in unit ? unit.orderControl : undefined;
  if (control?.connector === undefined || control !== orderControlOf(view.definitions, path)) return;
  const { connector, elsewhere, synchronous } = control;
  const reason = {
    en: `it starts only when the jobnet connector ${connector} does (ncs=y), and no such connector can call it`,
    ja: `ジョブネットコネクタ ${connector} と同期して開始します（ncs=y）が、接続できるコネクタがありません`,
  };
  if (isElsewhere(view, elsewhere)) {
    const isStuck = synchronous && endOutOfReach(view, control);
    missing(ties, 'ncn', fullName(connector, elsewhere), isStuck ? reason : undefined);
    return;
  }
  const found = findUnit(view.definitions, connector);
  if (!found) missing(ties, 'ncn', connector, synchronous ? reason : undefined);
  else if (!synchronous) return;
  else if (found.kind === 'connector' && found.target === path)
    ties.reliesOn.push(...candidatesFor(view.definitions, connector).map(({ root }) => root));
  else ties.obstacles.push({ code: 'bad-connection', key: 'ncn', reason });
}

function examineSchedule({ definitions }: ServiceView, { path, unit }: PlacedUnit, ties: Ties): void {
  if (!isJobnet(unit)) return;
  const { calendarGroup, exclusiveJobnet } = unit.schedule;
  if (exclusiveJobnet !== undefined) {
    const sibling = childPath(parentPath(path), exclusiveJobnet);
    if (!findUnit(definitions, sibling)) missing(ties, 'ejn', sibling);
  }
  if (calendarGroup === undefined) return;
  const group = resolvePath(calendarGroup);
  if (findUnit(definitions, group)?.kind === 'job-group') {
    ties.reliesOn.push(group);
    return;
  }
  const calendar = orFault(() => calendarOf(definitions, path));
  missing(ties, 'jc', calendarGroup, calendar instanceof YakanError ? calendar.text : undefined);
}

function isElsewhere(view: ServiceView, elsewhere: OtherService | undefined): boolean {
  return (elsewhere?.service ?? view.name) !== view.name || endOutOfReach(view, { elsewhere }) !== undefined;
}
