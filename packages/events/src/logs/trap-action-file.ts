import {
  type EventLevel,
  isUserEventId,
  type LogFilter,
  type LogLayout,
  type Message,
  parseEventId,
  type PatternDialect,
  SEVERITIES,
  statementLines,
  translatePattern,
  type TrapAction,
  type TrapRules,
} from '@yakan/core-model';
import type { Faults } from '../actions/faults.ts';

export interface TrapActionFile {
  readonly layout: LogLayout;
  readonly rules: TrapRules;
  /** Parameters that were given and that Yakan has no need of. */
  readonly needless: readonly string[];
}

const FILE_TYPES = new Map<string, LogLayout['fileFormat']>([
  ['SEQ', 'sequential'],
  ['SEQ2', 'rotated'],
  ['SEQ3', 'rotated'],
  ['WRAP1', 'overwritten'],
  ['WRAP2', 'truncated'],
]);
const DELIMITERS: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', '\\': '\\' };
/** A trap keeps trying for ever, and drops no event. */
const NEEDLESS = /^((open-|read-)?retry-(times|interval)|hold-count|keep-event|upd-output-event)$/i;
const MOST_BYTES = 9_999_999;

/** Each gives its part of the file's meaning, or nothing for a value that is not of its form. */
const SETTINGS = new Map<string, { form: string; read(value: string): Partial<Settings> | undefined }>([
  ['FILETYPE', { form: [...FILE_TYPES.keys()].join(' | '), read: readFileType }],
  ['RECTYPE', { form: `VAR '\\n' | VAR 'x' | FIX 1..${MOST_BYTES}`, read: readRecordType }],
  ['HEADLINE', { form: '0..99999', read: (value) => readHeader(value, 'lines', 99_999) }],
  ['HEADSIZE', { form: `0..${MOST_BYTES}`, read: (value) => readHeader(value, 'bytes', MOST_BYTES) }],
  ['UNSET-EXTATTR', { form: 'TRAP_ID,TRAP_NAME | TRAP_ID | TRAP_NAME', read: readOmitted }],
]);

type Settings = LogLayout & Pick<TrapRules, 'omittedAttributes'>;

/** Reads the action definition file of a log file trap. */
export function parseTrapActionFile(source: string, dialect: PatternDialect, faults: Faults): TrapActionFile {
  const settings: Partial<Settings> = {};
  const exclusions: LogFilter[] = [];
  const actions: TrapAction[] = [];
  const needless: string[] = [];
  /** That of the last MARKSTR or ACTDEF, which a line with only a pattern adds to. */
  let open: LogFilter[number][] | undefined;

  const lines = statementLines(source);
  for (const { line, text } of lines) {
    const complain = (message: Message): void => faults.add(line, message);
    const [, name = '', value = text] = /^([a-z-]+)\s*=?\s*(.*)$/is.exec(text) ?? [];
    const key = name.toUpperCase();
    const setting = SETTINGS.get(key);
    if (key !== '') open = key === 'MARKSTR' || key === 'ACTDEF' ? [] : undefined;

    if (open) {
      const [, head = '', written = ''] = /^([^!"]*)(.*)$/s.exec(value) ?? [];
      const action = key === 'ACTDEF' ? readAction(head, complain) : undefined;
      if (action) actions.push({ ...action, filter: open });
      if (key === 'MARKSTR') exclusions.push(open);
      open.push(...readPattern(key === 'ACTDEF' ? written : value, dialect, complain));
    } else if (setting) {
      const read = setting.read(value);
      if (read === undefined) {
        complain({
          en: `${name} takes ${setting.form}`,
          ja: `${name} に指定できる値は ${setting.form} です`,
        });
      } else if (Object.keys(read).some((part) => part in settings)) {
        complain({
          en: `${name} sets what an earlier line has set`,
          ja: `${name} の内容は前の行で指定済みです`,
        });
      }
      Object.assign(settings, read);
    } else if (NEEDLESS.test(name)) needless.push(name);
    else
      complain({
        en: `${name || text} is not a parameter`,
        ja: `${name || text} はパラメーターではありません`,
      });
  }
  if (actions.length === 0 && !lines.some(({ text }) => /^ACTDEF/i.test(text))) {
    faults.add(1, {
      en: 'there is no ACTDEF, so nothing would be trapped',
      ja: 'ACTDEF がないため何もトラップされません',
    });
  }
  const {
    fileFormat = 'sequential',
    record = { kind: 'delimited', delimiter: '\n' },
    header,
    omittedAttributes = [],
  } = settings;
  return {
    layout: { fileFormat, record, header },
    rules: { exclusions, actions, omittedAttributes, dialect },
    needless,
  };
}

function readAction(
  head: string,
  complain: (message: Message) => void,
): Omit<TrapAction, 'filter'> | undefined {
  const [, exit, severity = SEVERITIES.notice, written = ''] =
    /^(\{EXIT\})?\s*(?:<(\w+)>\s*)?(\w+)\s*$/.exec(head) ?? [];
  const level = (Object.keys(SEVERITIES) as EventLevel[]).find((each) => each === severity.toLowerCase());
  const id = parseEventId(written);
  if (level && id !== undefined && isUserEventId(id)) return { id, level, exits: exit !== undefined };
  complain({
    en: 'ACTDEF is written [{EXIT}][<Error>]ID "pattern", with a JP1 severity and an ID of 0 to 1FFF or 7FFF8000 to 7FFFFFFF',
    ja: 'ACTDEF は [{EXIT}][<Error>]ID "正規表現" の形式で、JP1 の重大度と 0～1FFF、7FFF8000～7FFFFFFF の ID を指定してください',
  });
  return undefined;
}

/** The pattern runs from the first quote to the last, so those between need no escape. */
function readPattern(text: string, dialect: PatternDialect, complain: (message: Message) => void): LogFilter {
  const [, not, pattern] = /^(!?)\s*"(.*)"$/s.exec(text) ?? [];
  if (pattern === undefined) {
    complain({
      en: 'expected "pattern" or !"pattern"',
      ja: '"正規表現" または !"正規表現" を指定してください',
    });
    return [];
  }
  const translation = translatePattern(pattern, dialect);
  if (translation.kind === 'refused') complain(translation.reason);
  return [{ pattern, negated: not === '!' }];
}

function readFileType(value: string): Partial<Settings> | undefined {
  const fileFormat = FILE_TYPES.get(value.toUpperCase());
  return fileFormat && { fileFormat };
}

function readRecordType(value: string): Partial<Settings> | undefined {
  const bytes = Number(/^FIX\s+(\d+)$/i.exec(value)?.[1]);
  if (bytes >= 1 && bytes <= MOST_BYTES) return { record: { kind: 'fixed', bytes } };
  const [found, escaped, plain = '\n'] = /^VAR(?:\s*'(?:\\(.)\s*|([ -~]))')?$/i.exec(value) ?? [];
  const delimiter = escaped === undefined ? plain : DELIMITERS[escaped];
  return found && delimiter ? { record: { kind: 'delimited', delimiter } } : undefined;
}

function readHeader(value: string, unit: 'lines' | 'bytes', most: number): Partial<Settings> | undefined {
  if (!/^\d+$/.test(value) || Number(value) > most) return undefined;
  return Number(value) === 0 ? {} : { header: { size: Number(value), unit } };
}

function readOmitted(value: string): Partial<Settings> | undefined {
  const names = value.split(',').map((name) => name.trim());
  const isKnown = names.every((name) => name === 'TRAP_ID' || name === 'TRAP_NAME');
  return isKnown ? { omittedAttributes: names.map((name) => `JP1_${name}`) } : undefined;
}
