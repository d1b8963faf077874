import {
  childrenOf,
  instant,
  type JobGroup,
  type Jobnet,
  type Macros,
  type Unit,
  type UnitPath,
  type UnitSource,
  YakanError,
} from '@yakan/core-model';
import { createState, loadRun, type StoredService } from '../state/loading.ts';
import type { Entry, Registration, Release } from '../state/registration.ts';
import { type ExecId, isPending, type Run, type UnitRun } from '../state/run.ts';
import type { ServiceRules, ServiceState } from '../state/service-state.ts';
import { ServiceView } from '../state/service-view.ts';
import { runsStillRead } from './fork.ts';

/** Raised whenever the engine's records change so that another release would misread them. */
const SNAPSHOT_FORMAT = 1;

/** Definitions travel as they were written, and the typed model is rebuilt from them. */
interface SourceTree extends UnitSource {
  readonly children: readonly SourceTree[];
}

interface Contents {
  /** Absent where the run goes by the definition in force. */
  readonly definition?: SourceTree;
  readonly units: readonly (readonly [UnitPath, UnitRun])[];
}

interface Snapshot extends Pick<
  StoredService,
  'control' | 'occurrenceRecords' | 'dispatches' | 'timers' | 'calls'
> {
  readonly format: number;
  readonly name: string;
  readonly rules: ServiceRules;
  readonly definitions: SourceTree;
  readonly registrations: readonly Registration[];
  readonly releases: readonly (readonly [UnitPath, (Omit<Release, 'jobnet'> & { jobnet?: SourceTree })[]])[];
  readonly runs: readonly Run[];
  readonly contents: Readonly<Record<ExecId, Contents>>;
}

/** A scheduler service as text, from which another process can play on. Only `restoreSnapshot` reads it. */
export function takeSnapshot(view: ServiceView): string {
  const runs = view.runs.values();
  const outstanding = view.outstanding();
  const needed = runsStillRead(runs);
  view.requireLoaded(needed.map(({ execId }) => execId));

  const contentsOf = ({ execId, path }: Run): [ExecId, Contents] => {
    const jobnet = view.jobnetOf(execId);
    const definition = jobnet === view.jobnet(path) ? undefined : sourceTree(jobnet);
    return [execId, { definition, units: view.touchedUnits(execId) }];
  };
  const snapshot: Snapshot = {
    format: SNAPSHOT_FORMAT,
    name: view.name,
    rules: view.rules,
    control: view.control,
    definitions: sourceTree(view.definitions),
    registrations: view.registrations.values(),
    occurrenceRecords: view.occurrenceRecords.values(),
    releases: view.releases
      .entries()
      .map(([path, all]) => [
        path,
        all.map((each) => ({ ...each, jobnet: each.jobnet && sourceTree(each.jobnet) })),
      ]),
    runs,
    contents: Object.fromEntries(needed.map(contentsOf)),
    ...outstanding,
  };
  return JSON.stringify(snapshot);
}

/** `macros` outrank those that the runs and plans were registered with. */
export function restoreSnapshot(
  text: string,
  buildUnit: (source: UnitSource, children: readonly Unit[]) => Unit,
  macros: Macros = {},
): ServiceState {
  const snapshot = JSON.parse(text) as Snapshot;
  if (snapshot.format !== SNAPSHOT_FORMAT) throw otherRelease();
  const build = ({ children, ...source }: SourceTree): Unit => buildUnit(source, children.map(build));
  const jobnet = (tree: SourceTree | undefined): Jobnet | undefined => tree && (build(tree) as Jobnet);
  const withMacros = <T extends Entry | Run>(each: T): T => ({
    ...each,
    macros: { ...each.macros, ...macros },
  });

  const state = createState(snapshot.name, snapshot.rules, {
    ...snapshot,
    definitions: build(snapshot.definitions) as JobGroup,
    registrations: snapshot.registrations.map(({ plan, ...registration }) => ({
      ...registration,
      plan: plan && { ...plan, entry: withMacros(plan.entry) },
    })),
    releases: snapshot.releases.map(([path, all]) => [
      path,
      all.map((each) => ({ ...each, jobnet: jobnet(each.jobnet) })),
    ]),
    runs: snapshot.runs.map(withMacros),
  });
  const view = new ServiceView(state, instant(0));
  for (const run of state.runs.values()) {
    const { definition, units } = snapshot.contents[run.execId] ?? {};
    const keptDefinition = jobnet(definition) ?? (isPending(run) ? undefined : view.jobnet(run.path));
    loadRun(state, run, { keptDefinition, units: new Map(units) });
  }
  return state;
}

function sourceTree(unit: Unit): SourceTree {
  return { ...unit.source, children: childrenOf(unit).map(sourceTree) };
}

function otherRelease(): YakanError {
  return new YakanError(
    'schema-too-new',
    {
      en: 'The manager is of another release of Yakan, whose state this command cannot rehearse.',
      ja: 'マネージャーの Yakan のリリースが異なるため、その状態をリハーサルできません。',
    },
    {
      en: "Use the `yakan` of the manager's release.",
      ja: 'マネージャーと同じリリースの `yakan` を使用してください。',
    },
  );
}
