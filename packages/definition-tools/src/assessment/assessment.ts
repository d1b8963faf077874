import {
  childPath,
  type Instant,
  isJob,
  isOwnHost,
  type Period,
  ROOT_PATH,
  rootGroup,
  type Unit,
  type UnitPath,
  walkUnits,
} from '@yakan/core-model';
import type { DefinitionFiles, FilePlace, SourceMap } from '@yakan/definition-parser';
import {
  createState,
  examineUnits,
  type RunDates,
  runDates,
  type ServiceRules,
  ServiceView,
} from '@yakan/scheduler';
import { differencesOf } from './differences.ts';
import { dateRemarks, engineRemarks, type Finding, parserFinding, type Remark } from './findings.ts';
import { type Need, needsOf } from './needs.ts';
import { type JobnetVerdict, verdictsOf } from './verdicts.ts';

export interface Assessment {
  readonly period: Period;
  readonly zone: string;
  readonly files: readonly { readonly file: string; readonly units: number; readonly errors: number }[];
  /** Files in the folders that were not read, for their names. */
  readonly skipped: readonly string[];
  readonly counts: Readonly<Record<'units' | 'jobs' | 'relations', number>>;
  /** The most frequent first. */
  readonly types: readonly { readonly type: string; readonly kind: Unit['kind']; readonly count: number }[];
  readonly jobnets: readonly JobnetVerdict[];
  /** In the order of the files and their lines. */
  readonly findings: readonly Finding[];
  readonly needs: readonly Need[];
  readonly outside: readonly (FilePlace & {
    readonly path: UnitPath;
    readonly key: string;
    readonly target: string;
  })[];
  /** A file with errors has none: a rule that could not be read would be left out of them. */
  readonly dates: readonly RunDates[];
}

interface Input {
  readonly files: readonly string[];
  readonly skipped: readonly string[];
  readonly read: DefinitionFiles;
  readonly sources: SourceMap;
}

interface Site {
  readonly service: string;
  readonly rules: ServiceRules;
  readonly now: Instant;
  readonly period: Period;
  /** The names of the classic commands. */
  readonly commands: readonly string[];
}

/** Whoever registers the jobnets. Without a name, only the owners of jobs show as users. */
const REGISTRANT = { name: '', isServiceOwner: false };

export function assessmentOf(
  { files, skipped, read, sources }: Input,
  { service, rules, now, period, commands }: Site,
): Assessment {
  const placed = read.units.flatMap((unit) => [...walkUnits(unit, childPath(ROOT_PATH, unit.name))]);
  const paths = new Map(placed.map(({ unit, path }) => [unit, path]));
  const errors = tally(
    read.diagnostics.flatMap(({ severity, file }) => (severity === 'error' ? [file] : [])),
  );
  // Of two with one name the later is an error, and must not take the other's place.
  const tops = new Set(new Map(read.units.toReversed().map((unit) => [unit.name, unit])).values());
  const root = rootGroup(read.units.filter((unit) => tops.has(unit)));
  const view = new ServiceView(createState(service, rules, { definitions: root }), now);
  const units = examineUnits(view, [ROOT_PATH], REGISTRANT).slice(1);

  const sound = new Map(
    units.flatMap(({ path, unit }) =>
      errors.has(sources.fileOf(unit) ?? '') ? [] : [[path, unit] as const],
    ),
  );
  const dates = runDates({ root, period, zone: rules.zone, hours: rules.scheduleHours }, (path) =>
    sound.has(path),
  );
  const parsed = read.diagnostics.map((diagnostic) => parserFinding(diagnostic, paths));
  const unitsWith = (wanted: string): Set<Unit | undefined> =>
    new Set(parsed.flatMap(({ code, unit }) => (code === wanted ? [unit] : [])));
  // By the engine's code, the units of which the parser has said the same.
  const told = new Map([
    ['relation-cycle', unitsWith('relation-cycle')],
    ['cannot-start', unitsWith('incomplete-unit')],
  ]);
  const remarks: Remark[] = [
    ...units.flatMap(engineRemarks).filter(({ code, unit }) => !told.get(code)?.has(unit)),
    ...units.flatMap((unit) => differencesOf(unit, commands)),
    ...dates.flatMap((each) => dateRemarks(each, sound.get(each.path))),
  ];
  const order = new Map(files.map((file, index) => [file, index]));
  const findings = [...parsed, ...sources.locate(remarks)].sort(
    (a, b) => (order.get(a.file) ?? 0) - (order.get(b.file) ?? 0) || a.line - b.line || a.column - b.column,
  );

  const unitsInFile = tally(placed.map(({ unit }) => sources.fileOf(unit)));
  const kinds = new Map(placed.map(({ unit }) => [unit.type, unit.kind]));
  return {
    period,
    zone: rules.zone,
    files: files.map((file) => ({ file, units: unitsInFile.get(file) ?? 0, errors: errors.get(file) ?? 0 })),
    skipped,
    counts: {
      units: read.unitCount,
      jobs: placed.filter(({ unit }) => isJob(unit)).length,
      relations: read.relationCount,
    },
    types: [...tally(placed.map(({ unit }) => unit.type))]
      .map(([type, count]) => ({ type, kind: kinds.get(type) ?? 'unknown', count }))
      .sort((a, b) => b.count - a.count),
    jobnets: verdictsOf(read.units, units, findings, sources),
    findings,
    needs: needsOf(units, dates),
    outside: sources.locate(
      units.flatMap(({ path, unit, outside }) =>
        [...outside, ...otherManagers(unit, rules.hostName)].map((reference) => ({
          path,
          unit,
          ...reference,
        })),
      ),
    ),
    dates,
  };
}

function otherManagers(unit: Unit, hostName: string): { readonly key: string; readonly target: string }[] {
  if (unit.kind === 'remote-jobnet' && unit.remoteManager) return [{ key: 'rh', target: unit.remoteManager }];
  if (unit.kind === 'queue-job' && unit.queueHost && !isOwnHost(unit.queueHost, hostName))
    return [{ key: 'qm', target: `${unit.queueHost}:${unit.queue ?? ''}` }];
  if (unit.kind !== 'manager-group' && unit.kind !== 'manager-jobnet') return [];
  return [{ key: 'mu', target: `${unit.host ?? ''}:${unit.unit ?? ''}` }];
}

function tally<T>(items: readonly T[]): Map<T, number> {
  const counts = new Map<T, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}
