import { formatDay, formatInstant, type Macros, type Message, type UnitPath } from '@yakan/core-model';
import {
  businessDayAt,
  byScheduledStart,
  describeChanges,
  followsEdits,
  isPending,
  listingOf,
  occurrenceOfRun,
  type Plan,
  type Run,
  type ServiceView,
  settledOccurrences,
  type TemporaryChange,
  zoneOf,
} from '@yakan/scheduler';
import { z } from 'zod';
import { serviceOperation } from '../operation/operation.ts';
import { unitSelection } from '../operation/request-parts.ts';
import { type ListedRunJson, listedRunJson } from './listed-run.ts';
import { selectRootJobnets } from './root-jobnets.ts';
import { occurrenceJson, type SettledJson } from './saved-occurrence.ts';

/** A request for `registrations/enter` that brings a registration back. */
export interface SavedRegistration {
  readonly unit: UnitPath;
  readonly timing:
    | { readonly kind: 'planned'; readonly runs?: ListedRunJson[] }
    | { readonly kind: 'fixed'; readonly futureGenerations: number }
    | { readonly kind: 'listed'; readonly runs: ListedRunJson[]; readonly futureGenerations?: number };
  readonly macros: Macros;
  readonly skipIfMissed: boolean;
  readonly zone?: string;
  readonly registeredOn?: string;
  readonly plannedUntil?: string;
  readonly settled?: SettledJson[];
}

/** The planned and fixed registrations, in the form in which they can be made again. */
export const exportRegistrations = serviceOperation(
  { name: 'registrations/export', need: 'view' },
  { ...unitSelection, method: z.enum(['planned', 'fixed']).optional() },
  ({ service }, { unit, select, method }) =>
    service.read((view) => {
      const saved = selectRootJobnets(view, unit, select).map(({ path }) =>
        saveRegistration(view, path, method),
      );
      return {
        service: view.name,
        host: view.rules.hostName,
        exportedAt: formatInstant(view.now, view.rules.zone),
        registrations: saved.flatMap(({ registrations }) => registrations),
        /** What an import will not bring back. */
        warnings: saved.flatMap(({ warnings }) => warnings),
      };
    }),
).paged({ registrations: ({ unit }) => unit });

export function saveRegistration(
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
    const byHand = coming.filter((run) => !followsEdits(run));
    const changed = coming.some((run) => followsEdits(run) && describeChanges(view, run));
    return {
      registrations: [fromPlan(view, path, plan, byHand)],
      warnings: [...(changed ? [plannedChangesLost(path)] : []), ...unlistedChanges(view, path, byHand)],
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
      zone: zoneOf(view, path),
      settled: settledJson(view, path),
    };
  });
  return {
    // A count tops up around the runs that are there, so it comes last. A planned one must come first.
    registrations: plan?.method === 'fixed' ? [...listed, ...registrations] : [...registrations, ...listed],
    warnings: unlistedChanges(view, path, fixed),
  };
}

/** Runs that were registered with other macros, or another `-o`, are saved as a registration of their own. */
function batchKey({ macros, skipIfMissed }: Pick<Run, 'macros' | 'skipIfMissed'>): string {
  return JSON.stringify([Object.entries(macros).sort(), skipIfMissed]);
}

function fromPlan(view: ServiceView, path: UnitPath, plan: Plan, runs: readonly Run[]): SavedRegistration {
  const zone = zoneOf(view, path);
  // A cursor that a skip or a move has put ahead would hide what an edit adds before it.
  const until = plan.method === 'planned' && plan.after > view.now ? view.now : plan.after;
  const { macros, skipIfMissed, day } = plan.entry;
  const common = {
    unit: path,
    macros,
    skipIfMissed,
    zone,
    registeredOn: formatDay(day),
    plannedUntil: formatInstant(until, zone),
    settled: settledJson(view, path),
  };
  if (plan.method === 'planned')
    return {
      ...common,
      timing: { kind: 'planned', runs: runs.length > 0 ? runsJson(view, runs) : undefined },
    };
  const { futureGenerations } = plan;
  if (runs.length === 0) return { ...common, timing: { kind: 'fixed', futureGenerations } };
  return { ...common, timing: { kind: 'listed', runs: runsJson(view, runs), futureGenerations } };
}

function runsJson(view: ServiceView, runs: readonly Run[]): ListedRunJson[] {
  return runs.map((run) => {
    // A run that was given the rules' own time is known by that time.
    const isKnown = !run.occurrence && run.standsFor?.at === run.root.scheduledAt;
    const occurrence = isKnown ? undefined : occurrenceOfRun(run);
    return {
      ...listedRunJson(view, run.path, listingOf(view, run)),
      occurrence: occurrence && occurrenceJson(occurrence, zoneOf(view, run.path)),
    };
  });
}

/** Another service has no record of its own, so it is told of all that its rules could give again. */
function settledJson(view: ServiceView, path: UnitPath): SettledJson[] {
  const yesterday = businessDayAt(view, path, view.now) - 1;
  return settledOccurrences(view, path)
    .filter(({ executionDay }) => executionDay >= yesterday)
    .map((each) => ({ ...occurrenceJson(each, zoneOf(view, path)), fate: each.fate }));
}

function unlistedChanges(view: ServiceView, path: UnitPath, runs: readonly Run[]): Message[] {
  return runs.some((run) => changesOf(view, run).some(isUnlisted)) ? [fixedChangesLost(path)] : [];
}

function changesOf(view: ServiceView, { execId, root }: Run): TemporaryChange[] {
  return [root, ...view.touchedUnits(execId).map(([, unit]) => unit)].flatMap(({ change }) => change ?? []);
}

function isUnlisted({ priority, expectedMinutes, synchronous, waits }: TemporaryChange): boolean {
  return (priority ?? expectedMinutes ?? synchronous ?? waits) !== undefined;
}

function plannedChangesLost(path: UnitPath): Message {
  return {
    en: `The temporary changes of ${path} are not saved for its next run, since it has a planned registration. ajsplanout -c lists them.`,
    ja: `${path} は計画実行登録のため、次回予定の一時変更は保存されません。ajsplanout -c で確認できます。`,
  };
}

function fixedChangesLost(path: UnitPath): Message {
  return {
    en: `Temporary changes to the priority, expected duration, order control or wait conditions in ${path} are not saved. ajsplanout -c lists them.`,
    ja: `${path} の優先順位、実行所要時間、実行順序制御、待ち合わせ条件の一時変更は保存されません。ajsplanout -c で確認できます。`,
  };
}
