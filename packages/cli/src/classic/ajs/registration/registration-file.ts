import {
  badLine,
  formatDay,
  type Message,
  parseDay,
  type TextFile,
  type YakanError,
} from '@yakan/core-model';
import { contentLines, type FileLine, quoted } from '@yakan/definition-tools/csv/file-lines.ts';
import type { SavedRegistration } from '@yakan/server';
import { integer } from '../../../arguments/values.ts';
import { parseSchedule, scheduleLines } from './schedule-file.ts';

// The braces, the `#` comments and UNIT are documented by the vendor. The other keys are Yakan's own.

const KEYS = [
  'UNIT',
  'METHOD',
  'TZ',
  'REGISTERED',
  'PLANNED_UNTIL',
  'FUTURE_GENERATIONS',
  'SKIP_IF_MISSED',
  'MACRO',
  'SETTLED',
  'OCCURRENCE',
  'PLAN',
] as const;
type Key = (typeof KEYS)[number];
const REPEATED: readonly Key[] = ['MACRO', 'SETTLED', 'OCCURRENCE', 'PLAN'];

const INSTANT = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/;
const FATES = ['started', 'skipped', 'cancelled'] as const;

type Settled = NonNullable<SavedRegistration['settled']>[number];
type Occurrence = Omit<Settled, 'fate'>;

interface Setting extends FileLine {
  readonly key: Key;
  readonly value: string;
}

const FORM: Message = {
  en: `Each registration is a group of KEY=value lines between { and }, as Yakan's ajsrgexport writes it. The keys are ${KEYS.join(', ')}.`,
  ja: `実行登録ごとに { と } の間に KEY=値 の行を書きます（Yakan の ajsrgexport の出力形式）。キーは ${KEYS.join('、')} です。`,
};

export function registrationLines({
  unit,
  timing,
  macros,
  skipIfMissed,
  zone,
  registeredOn,
  plannedUntil,
  settled = [],
}: SavedRegistration): string[] {
  const line = (key: Key, value: string | number | undefined): string[] =>
    value === undefined ? [] : [`${key}=${value}`];
  return [
    '{',
    ...line('UNIT', unit),
    ...line('METHOD', timing.kind === 'planned' ? 'planned' : 'fixed'),
    ...line('TZ', zone),
    ...line('REGISTERED', registeredOn),
    ...line('PLANNED_UNTIL', plannedUntil),
    ...line('FUTURE_GENERATIONS', timing.kind === 'planned' ? undefined : timing.futureGenerations),
    ...line('SKIP_IF_MISSED', skipIfMissed ? 'y' : undefined),
    ...Object.entries(macros).flatMap(([name, value]) => line('MACRO', `${name}:${JSON.stringify(value)}`)),
    ...settled.flatMap((each) => line('SETTLED', `${each.fate},${occurrenceText(each)}`)),
    ...((timing.kind === 'fixed' ? undefined : timing.runs) ?? []).flatMap((run) => [
      ...line('OCCURRENCE', run.occurrence && occurrenceText(run.occurrence)),
      scheduleLines(run)
        .map((record) => record.trim())
        .join(' '),
    ]),
    '}',
  ];
}

/** The whole file is read before anything is registered, so one that was cut short changes nothing. */
export function parseRegistrationFile(file: TextFile): SavedRegistration[] {
  const registrations: SavedRegistration[] = [];
  let group: { start: FileLine; settings: Setting[] } | undefined;
  for (const line of contentLines(file)) {
    if (!group && line.text === '{') {
      group = { start: line, settings: [] };
    } else if (group && line.text === '}') {
      registrations.push(readGroup(group.start, group.settings));
      group = undefined;
    } else {
      const [, name, value = ''] = /^(\w+)\s*=\s*(.*)$/s.exec(line.text) ?? [];
      const key = KEYS.find((known) => known === name);
      if (!group || !key) throw notUnderstood(line);
      if (!REPEATED.includes(key) && group.settings.some((setting) => setting.key === key)) {
        throw badLine(line, { en: `${key} is given twice in one group.`, ja: `${key} が重複しています。` });
      }
      group.settings.push({ ...line, key, value });
    }
  }
  if (group)
    throw badLine(group.start, { en: 'This { is never closed.', ja: 'この { に対応する } がありません。' });
  return registrations;
}

function readGroup(start: FileLine, settings: readonly Setting[]): SavedRegistration {
  const all = <Value>(key: Key, parse: (text: string) => Value | undefined): Value[] =>
    settings
      .filter((setting) => setting.key === key)
      .map((setting) => {
        const value = parse(setting.value);
        if (value === undefined) throw notUnderstood(setting);
        return value;
      });
  const oneOf = (key: Key, pattern: RegExp): string | undefined =>
    all(key, (text) => pattern.exec(text)?.[0])[0];
  const refuse = (text: Message): YakanError => badLine(start, text, FORM);

  const unit = oneOf('UNIT', /^\/.+/);
  const method = oneOf('METHOD', /^(planned|fixed)$/);
  if (unit === undefined || method === undefined) {
    throw refuse({
      en: 'This group needs both UNIT and METHOD.',
      ja: 'このグループには UNIT と METHOD が必要です。',
    });
  }
  const [registeredOn] = all('REGISTERED', parseDay);
  const settled = all('SETTLED', readSettled);
  const common = {
    unit,
    macros: Object.fromEntries(all('MACRO', readMacro)),
    skipIfMissed: oneOf('SKIP_IF_MISSED', /^[yn]$/) === 'y',
    zone: oneOf('TZ', /.+/),
    registeredOn: registeredOn === undefined ? undefined : formatDay(registeredOn),
    plannedUntil: oneOf('PLANNED_UNTIL', INSTANT),
    settled: settled.length > 0 ? settled : undefined,
  };
  const [futureGenerations] = all('FUTURE_GENERATIONS', integer('count', 1, 99).parse);
  const runs = readRuns(settings);
  if (method === 'fixed' && runs.length > 0)
    return { ...common, timing: { kind: 'listed', runs, futureGenerations } };
  if (method === 'fixed' && futureGenerations)
    return { ...common, timing: { kind: 'fixed', futureGenerations } };
  if (method === 'planned' && !futureGenerations)
    return { ...common, timing: { kind: 'planned', runs: runs.length > 0 ? runs : undefined } };
  throw refuse({
    en: 'METHOD=fixed needs PLAN or FUTURE_GENERATIONS, and METHOD=planned takes no FUTURE_GENERATIONS.',
    ja: 'METHOD=fixed には PLAN か FUTURE_GENERATIONS が必要です。METHOD=planned に FUTURE_GENERATIONS は指定できません。',
  });
}

/** An `OCCURRENCE` line belongs to the `PLAN` on the next. */
function readRuns(settings: readonly Setting[]): ReturnType<typeof parseSchedule> {
  return settings.flatMap((setting, index) => {
    if (
      setting.key === 'OCCURRENCE' &&
      (!readOccurrence(setting.value) || settings[index + 1]?.key !== 'PLAN')
    )
      throw notUnderstood(setting);
    if (setting.key !== 'PLAN') return [];
    const before = settings[index - 1];
    const occurrence = before?.key === 'OCCURRENCE' ? readOccurrence(before.value) : undefined;
    return parseSchedule([setting]).map((run) => ({ ...run, occurrence }));
  });
}

function occurrenceText({ executionDate, rule, at, origin }: Occurrence): string {
  return [executionDate, rule, at, ...(origin === undefined ? [] : [origin])].join(',');
}

function readOccurrence(text: string): Occurrence | undefined {
  const [date = '', number = '', at = '', origin, ...more] = text.split(',');
  const [day, rule] = [parseDay(date), integer('rule', 0, 144).parse(number)];
  if (day === undefined || rule === undefined || !INSTANT.test(at) || more.length > 0) return undefined;
  return { executionDate: formatDay(day), rule, at, origin };
}

function readSettled(text: string): Settled | undefined {
  const fate = FATES.find((each) => text.startsWith(`${each},`));
  const occurrence = fate && readOccurrence(text.slice(fate.length + 1));
  return occurrence && { ...occurrence, fate };
}

/** The value is a JSON string, so that it can hold line ends and blanks at its edges. */
function readMacro(text: string): [string, string] | undefined {
  const [, name = '', literal = ''] = /^([^:]+):(".*")$/s.exec(text) ?? [];
  try {
    return [name, String(JSON.parse(literal))];
  } catch {
    return undefined;
  }
}

function notUnderstood(line: FileLine): YakanError {
  return badLine(
    line,
    { en: `${quoted(line.text)} is not understood here.`, ja: `${quoted(line.text)} を解釈できません。` },
    FORM,
  );
}
