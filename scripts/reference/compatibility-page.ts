import { isRunnableKind, UNIT_TYPES, type UnitTypeKind } from '../../packages/core-model/src/index.ts';
import { describeKeys, type KeyDescription } from '../../packages/definition-parser/src/index.ts';
import type { FamilyCommand } from './commands-page.ts';
import { GROUPS } from './groups.ts';
import { code, page, prose, table } from './markdown.ts';

export function compatibilityPage(classic: readonly FamilyCommand[]): string {
  return page([
    '# Compatibility with JP1/AJS3',
    'Yakan is independent of Hitachi, and **has not been compared with a real JP1**. It follows the public manuals and public scripts. This page says what Yakan implements, not that JP1 behaves the same. To learn what applies to your own definitions, run `yakan check` on them.',
    '## Unit types',
    'Every type is read, stored and printed back. `yakan check` warns about one that does not run, and it ends `fail` with the reason if a run reaches it.',
    table(
      ['Type', '`ty`', 'Recovery form', 'Runs'],
      (Object.keys(UNIT_TYPES) as UnitTypeKind[]).map(typeRow),
    ),
    '## Commands',
    'The [command reference](commands/README.md) has the options of each. JP1 has more commands than this table names, and Yakan has none of those either. `yakan assess` reports a job that calls one.',
    table(['Area', 'In Yakan', 'Not in Yakan'], commandRows(classic)),
    '## REST API',
    "Yakan serves the APIs of JP1/AJS3 - Web Console 11-10, and of the later ones wait conditions, order control and the reading of execution agents. [JP1's REST API](web-api.md) lists them.",
    '## Definition keys',
    'A key that **works** is acted on. One that is **kept** is checked, stored and printed back, but has no effect. An unknown key is kept too, with a warning. Recovery forms take the keys of their types.',
    table(['Key', 'Types', 'Support', 'Meaning', 'Value', 'Default'], describeKeys().map(keyRow)),
  ]);
}

function typeRow(kind: UnitTypeKind): string[] {
  const row = UNIT_TYPES[kind];
  const recovery = 'recovery' in row ? code(row.recovery[0]) : '';
  return [code(kind), code(row.normal[0]), recovery, isRunnableKind(kind) ? 'yes' : 'no'];
}

function commandRows(classic: readonly FamilyCommand[]): string[][] {
  return Object.entries(GROUPS).map(([key, { title, missing }]) => [
    title.en,
    classic
      .filter(({ group }) => group === key)
      .map(({ name, family }) => `[${code(name)}](commands/${family}.md#${name})`)
      .join(', '),
    missing.map(code).join(', '),
  ]);
}

const OCCURRENCES: Record<KeyDescription['occurs'], string> = {
  once: '',
  repeated: '; repeatable',
  'per-rule': '; one for each schedule rule',
};

function keyRow({
  key,
  types,
  support,
  meaning,
  note,
  syntax,
  occurs,
  default: fallback,
}: KeyDescription): string[] {
  return [
    code(key),
    typeList(types),
    support,
    prose(note ? `${meaning} ${note}` : meaning),
    prose(syntax + OCCURRENCES[occurs]),
    fallback === undefined ? '' : code(fallback),
  ];
}

/** Of a key that most types take, the exceptions say more. */
function typeList(types: readonly string[]): string {
  const others = Object.values(UNIT_TYPES)
    .map(({ normal }) => normal[0])
    .filter((type) => !types.includes(type));
  if (others.length === 0) return 'all';
  return others.length < types.length ? `all but ${others.join(' ')}` : types.join(' ');
}
