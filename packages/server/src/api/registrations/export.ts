import { formatDay, formatInstant, type Macros, type Message, type UnitPath } from '@yakan/core-model';
import {
  byScheduledStart,
  isPending,
  listingOf,
  type Plan,
  type Run,
  type ServiceView,
  type TemporaryChange,
} from '@yakan/scheduler';
import { z } from 'zod';
import { serviceOperation } from '../operation.ts';
import { unitSelection } from '../request-parts.ts';
import { type ListedRunJson, listedRunJson } from './listed-run.ts';
import { selectRootJobnets } from './root-jobnets.ts';

/** A request for `registrations/enter` that brings a registration back. */
export interface SavedRegistration {
  readonly unit: UnitPath;
  readonly timing:
    | { readonly kind: 'planned' }
    | { readonly kind: 'fixed'; readonly futureGenerations: number }
    | { readonly kind: 'listed'; readonly runs: ListedRunJson[]; readonly futureGenerations?: number };
  readonly macros: Macros;
  readonly skipIfMissed: boolean;
  readonly zone?: string;
  readonly registeredOn?: string;
  readonly plannedUntil?: string;
}

/** The planned and fixed registrations, in the form in which they can be made again. */
export const exportRegistrations = serviceOperation(
  { ...unitSelection, method: z.enum(['planned', 'fixed']).optional() },
  ({ service }, { unit, select, method }) =>
    service.read((view) => {
      const saved = selectRootJobnets(view, unit, select).map(({ path }) => save(view, path, method));
      return {
        service: view.name,
        host: view.rules.hostName,
        exportedAt: formatInstant(view.now, view.rules.zone),
        registrations: saved.flatMap(({ registrations }) => registrations),
        /** What an import will not bring back. */
        warnings: saved.flatMap(({ warnings }) => warnings),
      };
    }),
);

function save(
  view: ServiceView,
  path: UnitPath,
  only: Plan['method'] | undefined,
): { registrations: SavedRegistration[]; warnings: Message[] } {
  const plan = view.registrations.get(path)?.plan;
  const coming = view
    .runsOf(path)
    .filter((run) => isPending(run) && run.method !== 'immediate' && run.root.scheduledAt !== undefined)
    .sort(byScheduledStart);

  // Beside a plan that has a next run, any other run was added or moved by hand.
  if (plan?.method === 'planned' && coming.some(({ execId }) => execId === plan.nextRun)) {
    if (only === 'fixed') return { registrations: [], warnings: [] };
    const changed = coming.length > 1 || coming.some((run) => changesOf(view, run).length > 0);
    return {
      registrations: [fromPlan(view, path, plan, [])],
      warnings: changed ? [plannedChangesLost(path)] : [],
    };
  }

  const fixed = only === 'planned' ? [] : coming;
  const batches = new Map<string, [Run, ...Run[]]>();
  for (const run of fixed) {
    const batch = batches.get(batchKey(run));
    if (batch) batch.push(run);
    else batches.set(batchKey(run), [run]);
  }
  const registrations: SavedRegistration[] = [];
  if (plan && (only ?? plan.method) === plan.method) {
    const key = batchKey(plan.entry);
    const own = plan.method === 'fixed' ? batches.get(key) : undefined;
    if (own) batches.delete(key);
    registrations.push(fromPlan(view, path, plan, own ?? []));
  }
  const listed = [...batches.values()].map((runs): SavedRegistration => {
    const [{ macros, skipIfMissed }] = runs;
    return {
      unit: path,
      timing: { kind: 'listed', runs: runsJson(view, runs) },
      macros,
      skipIfMissed,
      zone: view.rules.zone,
    };
  });
  const loses = fixed.some((run) => changesOf(view, run).some(isUnlisted));
  return {
    // A count tops up around the runs that are there, so it comes last. A planned one must come first.
    registrations: plan?.method === 'fixed' ? [...listed, ...registrations] : [...registrations, ...listed],
    warnings: loses ? [fixedChangesLost(path)] : [],
  };
}

/** Runs that were registered with other macros, or another `-o`, are saved as a registration of their own. */
function batchKey({ macros, skipIfMissed }: Pick<Run, 'macros' | 'skipIfMissed'>): string {
  return JSON.stringify([Object.entries(macros).sort(), skipIfMissed]);
}

function fromPlan(view: ServiceView, path: UnitPath, plan: Plan, runs: readonly Run[]): SavedRegistration {
  const { zone } = view.rules;
  const { macros, skipIfMissed, day } = plan.entry;
  const common = {
    unit: path,
    macros,
    skipIfMissed,
    zone,
    registeredOn: formatDay(day),
    plannedUntil: formatInstant(plan.after, zone),
  };
  if (plan.method === 'planned') return { ...common, timing: { kind: 'planned' } };
  const { futureGenerations } = plan;
  if (runs.length === 0) return { ...common, timing: { kind: 'fixed', futureGenerations } };
  return { ...common, timing: { kind: 'listed', runs: runsJson(view, runs), futureGenerations } };
}

function runsJson(view: ServiceView, runs: readonly Run[]): ListedRunJson[] {
  return runs.map((run) => listedRunJson(view, run.path, listingOf(view, run)));
}

function changesOf(view: ServiceView, { execId, root }: Run): TemporaryChange[] {
  return [root, ...view.touchedUnits(execId).map(([, unit]) => unit)].flatMap(({ change }) => change ?? []);
}

function isUnlisted({ priority, expectedMinutes, synchronous, waits }: TemporaryChange): boolean {
  return (priority ?? expectedMinutes ?? synchronous ?? waits) !== undefined;
}

function plannedChangesLost(path: UnitPath): Message {
  return {
    en: `The temporary changes of ${path} are not saved, since it has a planned registration. ajsplanout -c lists them.`,
    ja: `${path} は計画実行登録のため、一時変更は保存されません。ajsplanout -c で確認できます。`,
  };
}

function fixedChangesLost(path: UnitPath): Message {
  return {
    en: `Temporary changes to the priority, expected duration, order control or wait conditions in ${path} are not saved. ajsplanout -c lists them.`,
    ja: `${path} の優先順位、実行所要時間、実行順序制御、待ち合わせ条件の一時変更は保存されません。ajsplanout -c で確認できます。`,
  };
}
