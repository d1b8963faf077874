import { findCycle, findUnit, type JobGroup, type UnitPath } from '@yakan/core-model';
import { Dependencies, type Dependency, type Moment } from '../impact/dependencies.ts';
import type { Obstacle } from './obstacle.ts';

/** Each search reads every dependency. The others show once these are mended. */
const MOST_CYCLES = 20;

const nameOf = ({ path, at }: Moment): string => `${at} ${path}`;

/** The units that wait for each other in a ring, by wait conditions and connectors as well as relations. */
export function waitCycles(root: JobGroup): Map<UnitPath, Obstacle> {
  let edges = new Dependencies(root).all
    .filter((dependency) => isBinding(root, dependency))
    .map(({ from, to, tie }) => ({ from: nameOf(from), to: nameOf(to), waiter: to.path, tie }));
  const obstacles = new Map<UnitPath, Obstacle>();
  for (let count = 0; count < MOST_CYCLES; count++) {
    const cycle = findCycle(edges);
    if (!cycle) break;
    const next = new Map(cycle.slice(1).map((name, index) => [cycle[index], name]));
    const ring = edges.filter(({ from, to }) => next.get(from) === to);
    const waits = ring.filter(({ tie }) => tie === 'wait-condition' || tie === 'connector');
    const names = [...new Set(waits.map(({ waiter }) => waiter))].join(', ');
    const reason = {
      en: `it waits for what cannot end before it does: the waits of ${names} form a loop`,
      ja: `自身より先には終了できないユニットを待っています。${names} の待ち合わせがループしています`,
    };
    for (const { waiter, tie } of waits)
      obstacles.set(waiter, { code: 'wait-cycle', key: tie === 'connector' ? 'ncr' : 'eun', reason });
    const broken = new Set(waits.length > 0 ? waits : ring);
    edges = edges.filter((edge) => !broken.has(edge));
  }
  return obstacles;
}

/** An event may come from elsewhere, and one of several alternatives need not come at all. */
function isBinding(root: JobGroup, { to, tie }: Dependency): boolean {
  if (tie === 'event' || tie === 'start-condition') return false;
  if (tie !== 'wait-condition' && tie !== 'relation') return true;
  const unit = findUnit(root, to.path);
  if (tie === 'relation') return unit?.kind !== 'or-job';
  const wait = unit && 'hold' in unit ? unit.wait : undefined;
  return wait?.method === 'and' || wait?.targets.length === 1;
}
