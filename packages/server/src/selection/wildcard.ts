import { RE2JS } from 're2js';

const PARTS = /\[(!?)([^\]]+)\]|./gsu;

/** Matches a unit's name against `*`, `?` and `[...]`, in linear time. */
export function wildcardMatcher(wildcard: string): (name: string) => boolean {
  const source = wildcard.replace(PARTS, (part, negated?: string, members?: string) => {
    if (members) return `[${negated ? '^' : ''}${members.replace(/[\\^[]/g, '\\$&')}]`;
    return { '*': '.*', '?': '.' }[part] ?? RE2JS.quote(part);
  });
  try {
    const pattern = RE2JS.compile(source);
    return (name) => pattern.matches(name);
  } catch {
    // A range that runs backwards holds no character.
    return () => false;
  }
}
