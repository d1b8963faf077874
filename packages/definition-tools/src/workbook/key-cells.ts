import type { Language } from '@yakan/core-model';
import {
  DEFINITION_LIMITS,
  type Key,
  MAP_SIZE,
  quoteValue,
  readText,
  splitRuleNumber,
  within,
} from '@yakan/definition-parser';
import { joinStartDate, splitStartDate } from './start-date-cells.ts';
import { typedValue } from './typed-value.ts';

/** A key whose value the template spreads over several columns. */
interface Spread {
  readonly columns: readonly string[];
  readonly split: (value: string, language: Language) => string[];
  readonly join: (parts: readonly string[]) => string | undefined;
}

const SPREADS: Readonly<Record<string, Spread>> = {
  sd: { columns: ['startType', 'startMonth', 'startDay'], split: splitStartDate, join: joinStartDate },
  sz: {
    columns: ['rows', 'columns'],
    split: (value) => [String(MAP_SIZE.parse(value)?.rows), String(MAP_SIZE.parse(value)?.columns)],
    join: ([rows = '', columns = '']) => (rows && columns ? `${columns.trim()}x${rows.trim()}` : undefined),
  },
  cftd: {
    columns: ['cftd', 'offsetLimit'],
    split: (value) => [value.split(',', 2).join(',').replace(/,$/, ''), value.split(',')[2] ?? ''],
    join: ([offset = '', limit = '']) => {
      if (offset === '') return undefined;
      return limit === '' ? offset : `${offset}${/[,，]/.test(offset) ? ',' : ',,'}${limit}`;
    },
  },
};

/** Texts in which a line break is meant. In any other single value it only lays the cell out. */
const MULTILINE_KEYS: readonly string[] = ['te', 'mltxt'];

export function columnsOf(keyName: string): readonly string[] {
  return SPREADS[keyName]?.columns ?? [keyName];
}

/**
 * The values of a key, from the texts of its columns: a line for each value, and for schedule rule n the
 * nth. Parts that do not make a value give `undefined`.
 */
export function valuesInCells(key: Key, texts: readonly string[]): (string | undefined)[] {
  const whole = (text: string): string =>
    MULTILINE_KEYS.includes(key.name) ? text : text.replaceAll('\n', '');
  const cells = texts.map((text) => (key.occurs ? text.split('\n') : [whole(text)]));
  const join = SPREADS[key.name]?.join ?? (([only]): string | undefined => only);
  const values: (string | undefined)[] = [];
  for (let line = 0; cells.some((lines) => line < lines.length); line++) {
    const parts = cells.map(({ [line]: part = '' }) => (part.trim() === '' ? '' : part));
    if (parts.every((part) => part === '')) continue;
    const joined = join(parts);
    const value = joined && (key.syntax.quoted ? quoteValue(joined) : typedValue(key, joined));
    values.push(value && key.occurs === 'per-rule' ? `${line + 1},${value}` : value);
  }
  return values;
}

/** The texts of a key's columns. Nothing, unless reading them gives these values back. */
export function cellsOfValues(key: Key, values: readonly string[], language: Language): string[] | undefined {
  const lines = byLine(key, values);
  if (!lines) return undefined;
  const plain = (value: string): string[] => [key.syntax.quoted ? (readText(value) ?? '') : value];
  const split = SPREADS[key.name]?.split ?? plain;
  const parts = lines.map((value) => (value === undefined ? [] : split(value, language)));
  const texts = columnsOf(key.name).map((_, column) => joinLines(parts.map((line) => line[column] ?? '')));

  const meaning = (all: readonly (string | undefined)[] = []): string =>
    JSON.stringify(all.map((value) => (value === undefined ? null : key.syntax.parse(value))));
  const back = valuesInCells(key, texts).filter((value) => value !== undefined);
  return meaning(byLine(key, back)) === meaning(lines) ? texts : undefined;
}

/** The text of a cell with a value on each line. */
export function joinLines(lines: readonly string[]): string {
  return lines.slice(0, lines.findLastIndex((line) => line !== '') + 1).join('\n');
}

/** The values by their line in the cell. Nothing, if one is invalid or has no line of its own. */
function byLine(key: Key, values: readonly string[]): (string | undefined)[] | undefined {
  const lines: (string | undefined)[] = [];
  for (const [index, written] of values.entries()) {
    const perRule = key.occurs === 'per-rule';
    const { rule, value } = perRule ? splitRuleNumber(written) : { rule: index + 1, value: written };
    if (perRule && !within(rule, 1, DEFINITION_LIMITS.scheduleRules)) return undefined;
    if (lines[rule - 1] !== undefined || key.syntax.parse(value) === undefined) return undefined;
    lines[rule - 1] = value;
  }
  return Array.from(lines);
}
