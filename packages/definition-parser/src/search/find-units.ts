import {
  errorText,
  type PlacedUnit,
  ROOT_PATH,
  type Unit,
  type UnitPath,
  unitType,
  YakanError,
} from '@yakan/core-model';
import { RE2JS } from 're2js';
import { headerFields } from '../compare/settings.ts';
import { plainValues } from '../units/plain-values.ts';

/** A unit must meet every part that is given. A pattern matches anywhere in a text unless it is anchored. */
export interface UnitQuery {
  readonly name?: string;
  /** `ty` codes, or the words `group`, `jobnet` and `job`. Any one will do. */
  readonly types?: readonly string[];
  /** Without a `value`, the key must be written. With one, its default counts too. */
  readonly keys?: readonly { readonly key: string; readonly value?: string }[];
  /** In the name or in any value. */
  readonly text?: string;
  /** The patterns are plain text, not regular expressions. */
  readonly literal?: boolean;
  readonly ignoreCase?: boolean;
}

export interface FoundUnit {
  readonly path: UnitPath;
  readonly type: string;
  readonly comment?: string;
  /** The values that `keys` and `text` matched, without their quotes. */
  readonly matches: readonly Match[];
}

interface Match {
  readonly key: string;
  readonly value: string;
}

/** What made a unit pass, or nothing if it does not. */
type Test = (unit: Unit) => Match[] | undefined;

const TYPE_WORDS = new Map<string, (family: string) => boolean>([
  ['group', (family) => family === 'group'],
  ['jobnet', (family) => family === 'jobnet'],
  ['job', (family) => family.endsWith('-job')],
]);

export function* findUnits(units: Iterable<PlacedUnit>, query: UnitQuery): Generator<FoundUnit> {
  const tests = testsOf(query);
  for (const { path, unit } of units) {
    const results: Match[][] = [];
    const passes = tests.every((test) => {
      const result = test(unit);
      return result && results.push(result);
    });
    if (!passes || path === ROOT_PATH) continue;
    const matches = new Map(results.flat().map((match) => [`${match.key}=${match.value}`, match]));
    yield { path, type: unit.type, comment: unit.comment, matches: [...matches.values()] };
  }
}

function testsOf(query: UnitQuery): Test[] {
  const { name, types = [], keys = [], text } = query;
  const tests: Test[] = [];
  if (types.length > 0) {
    const wanted = types.map(typeTest);
    tests.push((unit) => (wanted.some((is) => is(unit)) ? [] : undefined));
  }
  if (name !== undefined) {
    const matches = compile(name, query);
    tests.push((unit) => (matches(unit.name) ? [] : undefined));
  }
  for (const { key, value } of keys) {
    const matches = compile(value ?? '', query);
    tests.push((unit) => {
      const found = valuesOf(unit, value === undefined ? undefined : key).filter(
        (each) => each.key === key && matches(each.value),
      );
      return found.length > 0 ? found : undefined;
    });
  }
  if (text !== undefined) {
    const matches = compile(text, query);
    tests.push((unit) => {
      // `el` and `ar` only repeat the names of the children, which are found themselves.
      const found = valuesOf(unit).filter(({ key, value }) => key !== 'el' && key !== 'ar' && matches(value));
      return found.length > 0 || matches(unit.name) ? found : undefined;
    });
  }
  return tests;
}

/** All that is written, or one key with its default. */
function valuesOf(unit: Unit, only?: string): Match[] {
  const header = Object.entries(headerFields(unit)).filter(([, value]) => value !== '');
  const keys = Object.entries(plainValues(unit, only === undefined ? undefined : [only]));
  return [
    ...header.map(([key, value]) => ({ key, value })),
    ...keys.flatMap(([key, values]) => values.map((value) => ({ key, value }))),
  ];
}

function typeTest(name: string): (unit: Unit) => boolean {
  const isFamily = TYPE_WORDS.get(name);
  if (isFamily)
    return ({ kind, type }) => kind !== 'start-condition' && isFamily(unitType(type)?.family ?? '');
  if (unitType(name)) return ({ type }) => type === name;
  throw new YakanError(
    'bad-argument',
    { en: `${name} is not a unit type.`, ja: `${name} はユニット種別ではありません。` },
    {
      en: 'Give a ty code such as j or flwj, or one of group, jobnet and job.',
      ja: 'j や flwj などの ty の値か、group、jobnet、job のどれかを指定してください。',
    },
  );
}

function compile(pattern: string, { literal, ignoreCase }: UnitQuery): (text: string) => boolean {
  try {
    const flags = RE2JS.DOTALL | (ignoreCase ? RE2JS.CASE_INSENSITIVE : 0);
    const compiled = RE2JS.compile(literal ? RE2JS.quote(pattern) : pattern, flags);
    return (text) => compiled.matcher(text).find();
  } catch (error) {
    throw new YakanError(
      'bad-argument',
      {
        en: `${pattern} is not a regular expression: ${errorText(error)}`,
        ja: `${pattern} は正規表現として正しくありません: ${errorText(error)}`,
      },
      {
        en: 'Put \\ before a special character, or search for plain text with --literal.',
        ja: '特殊文字の前に \\ を付けるか、--literal で文字列として検索してください。',
      },
    );
  }
}
