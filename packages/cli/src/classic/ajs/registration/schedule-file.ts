import {
  badLine,
  formatDay,
  type Message,
  parseClockMinutes,
  parseDay,
  type TextFile,
  YakanError,
} from '@yakan/core-model';
import { DEFINITION_LIMITS } from '@yakan/definition-parser';
import { contentLines, type FileLine, quoted } from '@yakan/definition-tools/csv/file-lines.ts';
import type { ListedRunJson } from '@yakan/server';

// The fields of a jobnet's record, up to its start deadline, are documented by the vendor. The keywords,
// the delimiters and the other fields are shown only in a picture, so those here are Yakan's choice.

type Unit = NonNullable<ListedRunJson['units']>[number];
type Time = NonNullable<ListedRunJson['start']>;
type Statement = Pick<FileLine, 'file' | 'line' | 'text'>;

const FORM: Message = {
  en: 'A record is PLAN=jobnet,YYYYMMDDHHMM,{h|n},start deadline,end deadline; or JOB=job,{h|n},c; with the units of a jobnet in { } after it.',
  ja: '形式は PLAN=ジョブネット名,YYYYMMDDHHMM,{h|n},開始遅延日時,終了遅延日時; または JOB=ジョブ名,{h|n},c; です。配下のユニットは続く { } の中に書きます。',
};
const TOO_DEEP: Message = {
  en: `Jobnets are nested more than ${DEFINITION_LIMITS.levels} levels deep.`,
  ja: `ジョブネットの階層が ${DEFINITION_LIMITS.levels} を超えています。`,
};
const CANCELLED = 'c';
const HOLDS = new Map([
  ['h', true],
  ['n', false],
  ['', undefined],
]);

/** The records of one run, indented with tabs. */
export function scheduleLines({ name = '', units = [], ...run }: ListedRunJson): string[] {
  const children = new Map<string, Unit[]>();
  for (const unit of units) {
    const parent = unit.name.slice(0, Math.max(0, unit.name.lastIndexOf('/')));
    children.set(parent, [...(children.get(parent) ?? []), unit]);
  }
  const linesOf = (unit: Unit, path: string): string[] => {
    const inner = (children.get(path) ?? []).flatMap((child) => linesOf(child, child.name));
    return [recordOf(unit), ...(inner.length > 0 ? ['{', ...inner.map((line) => `\t${line}`), '}'] : [])];
  };
  return linesOf({ ...run, name }, '');
}

function recordOf({ name, kind, start, hold, startDeadline, endDeadline }: Unit): string {
  const stamp = (time: Unit['start']): string =>
    typeof time === 'object' ? (time.date + time.time).replace(/\D/g, '') : '';
  const held = hold === undefined ? '' : hold ? 'h' : 'n';
  const fields =
    kind === 'job'
      ? [held, start === 'none' ? CANCELLED : '']
      : [stamp(start), held, stamp(startDeadline), stamp(endDeadline)];
  const record = [name.slice(name.lastIndexOf('/') + 1), ...fields].join(',').replace(/,+$/, '');
  return `${kind === 'job' ? 'JOB' : 'PLAN'}=${record};`;
}

export function parseScheduleFile({ file, text }: TextFile): ListedRunJson[] {
  // A comment keeps its line ends, so that the lines after it keep their numbers.
  const bare = text.replace(/\/\*.*?(\*\/|$)/gs, (comment, end: string) =>
    end ? comment.replace(/[^\r\n]/g, '') : comment,
  );
  const runs = parseSchedule(contentLines({ file, text: bare }));
  if (runs.length > 0) return runs;
  throw new YakanError(
    'bad-file',
    { en: `${file} lists no run.`, ja: `${file} に実行予定がありません。` },
    FORM,
  );
}

export function parseSchedule(lines: readonly FileLine[]): ListedRunJson[] {
  const runs: (ListedRunJson & { units: Unit[] })[] = [];
  /** The jobnets whose braces are open, from the root down. */
  const open: { name: string; at: Statement }[] = [];
  let lastJobnet: string | undefined;

  for (const at of lines.flatMap(statementsOf)) {
    if (at.text === '{' && lastJobnet !== undefined) {
      if (open.push({ name: lastJobnet, at }) > DEFINITION_LIMITS.levels) throw badLine(at, TOO_DEEP);
      lastJobnet = undefined;
    } else if (at.text === '}' && open.pop()) {
      lastJobnet = undefined;
    } else {
      const { kind, name, start, ...settings } = readRecord(at);
      lastJobnet = kind === 'jobnet' ? name : undefined;
      if (open.length > 0) {
        const path = [...open.slice(1).map((jobnet) => jobnet.name), name].join('/');
        runs.at(-1)?.units.push({ kind, name: path, start, ...settings });
      } else if (kind === 'jobnet') {
        runs.push({ name, start: start === 'none' ? undefined : start, ...settings, units: [] });
      } else {
        throw badLine(
          at,
          {
            en: 'A job must be inside the braces of a jobnet.',
            ja: 'ジョブはジョブネットの { } の中に書いてください。',
          },
          FORM,
        );
      }
    }
  }
  const unclosed = open.at(-1);
  if (unclosed)
    throw badLine(unclosed.at, { en: 'This { is never closed.', ja: 'この { に対応する } がありません。' });
  return runs;
}

function statementsOf(line: FileLine): Statement[] {
  return (line.text.match(/[{}]|[^{};\s][^{};]*;?/g) ?? []).map((text) => ({ ...line, text: text.trim() }));
}

function readRecord(at: Statement): Unit {
  const [, keyword, list = ''] = /^(PLAN|JOB)\s*=(.*);$/s.exec(at.text) ?? [];
  const [name = '', ...fields] = list.split(',').map((field) => field.trim());
  const refuse = (text: string): YakanError =>
    badLine(
      at,
      { en: `${quoted(text)} is not understood here.`, ja: `${quoted(text)} を解釈できません。` },
      FORM,
    );
  if (!/^[^/]+$/.test(name)) throw refuse(at.text);

  const hold = (text = ''): boolean | undefined => {
    if (!HOLDS.has(text)) throw refuse(text);
    return HOLDS.get(text);
  };
  const time = (text = ''): Time | undefined => {
    if (text === '') return undefined;
    const [, year, month, date, hour, minute] = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)$/.exec(text) ?? [];
    const day = parseDay([year, month, date].join('-'));
    const clock = [hour, minute].join(':');
    if (day === undefined || parseClockMinutes(clock) === undefined) throw refuse(text);
    return { date: formatDay(day), time: clock };
  };
  const extra = fields.slice(keyword === 'JOB' ? 2 : 4).find(Boolean);
  if (extra !== undefined) throw refuse(extra);

  if (keyword === 'JOB') {
    const [held, cancelled] = fields;
    if (cancelled && cancelled !== CANCELLED) throw refuse(cancelled);
    return { kind: 'job', name, hold: hold(held), start: cancelled ? 'none' : undefined };
  }
  const [start, held, startDeadline, endDeadline] = fields;
  return {
    kind: 'jobnet',
    name,
    start: time(start) ?? 'none',
    hold: hold(held),
    startDeadline: time(startDeadline),
    endDeadline: time(endDeadline),
  };
}
