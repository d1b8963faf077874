import { type Message, YakanError } from '@yakan/core-model';
import { type ClassicCommand, spelling } from './declaration.ts';
import { SHARED_EXCLUSIVE } from './shared-options.ts';

type Names = readonly string[];

/** The groups of which at most one option may be given. */
export function exclusiveGroups({ options, exactlyOne = [], exclusive = [] }: ClassicCommand): Names[] {
  const shared = SHARED_EXCLUSIVE.map((group) =>
    Object.keys(options).filter((name) => options[name]?.shared && group.includes(name)),
  );
  return [...exactlyOne, ...exclusive, ...shared].filter((group) => group.length > 1);
}

/** The options that cannot be given with this one, whichever side declares it. */
export function conflictsOf(command: ClassicCommand, name: string): string[] {
  const { options, excludes = {} } = command;
  const groups = exclusiveGroups(command).filter((group) => group.includes(name));
  const conflicts = (other: string): boolean =>
    [...groups, excludes[name] ?? []].some((group) => group.includes(other)) ||
    (excludes[other] ?? []).includes(name);
  return Object.keys(options).filter((other) => other !== name && conflicts(other));
}

/** What must come with the option: one of each group. */
export function requirementsOf({ requires, requiresOneOf }: ClassicCommand, name: string): Names[] {
  const oneOf = requiresOneOf?.[name];
  return [...(requires?.[name] ?? []).map((other) => [other]), ...(oneOf ? [oneOf] : [])];
}

/** `-f or -i` */
export function alternatives({ options }: ClassicCommand, names: Names): Message {
  const spelled = names.map((name) => spelling(options, name));
  return { en: spelled.join(' or '), ja: spelled.join(' または ') };
}

export function checkOptionRules(command: ClassicCommand, given: ReadonlySet<string>): void {
  const { options, exactlyOne = [] } = command;
  const isMissing = (group: Names): boolean => !group.some((name) => given.has(name));
  for (const name of given) {
    const option = spelling(options, name);
    const conflict = conflictsOf(command, name).find((other) => given.has(other));
    if (conflict !== undefined) {
      throw new YakanError('bad-argument', {
        en: `The options ${option} and ${spelling(options, conflict)} cannot be given together.`,
        ja: `オプション ${option} と ${spelling(options, conflict)} は同時に指定できません。`,
      });
    }
    const needed = requirementsOf(command, name).find(isMissing);
    if (needed) {
      const { en, ja } = alternatives(command, needed);
      throw new YakanError('bad-argument', {
        en: `The option ${option} needs ${en}.`,
        ja: `オプション ${option} は ${ja} と一緒に指定してください。`,
      });
    }
  }
  const required = Object.keys(options).flatMap((name) => (options[name]?.required ? [[name]] : []));
  const missing = [...required, ...exactlyOne].find(isMissing);
  if (missing) {
    const { en, ja } = alternatives(command, missing);
    throw new YakanError('bad-argument', {
      en: `The option ${en} is required.`,
      ja: `オプション ${ja} を指定してください。`,
    });
  }
}
