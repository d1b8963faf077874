import { quoteValue, splitAtQuotes, unescapeQuoted } from '../syntax/quoting.ts';
import { KEY_TABLE } from '../units/key-table.ts';
import { readText } from '../values/value-syntax.ts';
import { placedTokens } from './placed-tokens.ts';

export interface MappingRule {
  readonly kind: 'agent' | 'user' | 'path';
  /** A path has no separator at its end. */
  readonly from: string;
  readonly to: string;
}

/** The keys whose whole value is an agent, its host, or a user. */
const NAME_KEYS = new Map<string, MappingRule['kind']>([
  ...['ex', 'da', 'qm', 'rh', 'nchn', 'mh', 'pwrh', 'evhst'].map((key) => [key, 'agent'] as const),
  ...['un', 'evusr'].map((key) => [key, 'user'] as const),
]);

/** The full names of units look like paths, and a comment is for people. */
const WITHOUT_PATHS = new Set(['cm', 'eun', 'jc', 'ncr', 'ncn', 'mu']);

const TEXT_KEYS = new Set(KEY_TABLE.filter(({ syntax }) => syntax.quoted).map(({ name }) => name));

// A path begins a word, so `/test` is not in `/srv/test`, `$HOME/test` or `"$HOME"/test`.
const PATH_START = /(?<=(?:^|[\s=:;,|&<>(@`{[]|:-)["']?)/.source;
const PATH_PART_END = /(?=$|[\\/\s:;,|&<>)"'`}\]])/.source;

/** Rewrites definitions for another site. Each value is rewritten once, so two names can be swapped. */
export class SiteMapping<Rule extends MappingRule = MappingRule> {
  private readonly byName: ReadonlyMap<string, Rule>;
  private readonly paths: RegExp | undefined;
  private readonly used = new Set<Rule>();

  constructor(private readonly rules: readonly Rule[]) {
    this.byName = new Map(rules.map((rule) => [`${rule.kind} ${rule.from}`, rule]));
    const longestFirst = rules
      .filter(({ kind }) => kind === 'path')
      .sort((a, b) => b.from.length - a.from.length)
      .map(({ from }) => from.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
    this.paths =
      longestFirst.length > 0
        ? new RegExp(`${PATH_START}(?:${longestFirst.join('|')})${PATH_PART_END}`, 'g')
        : undefined;
  }

  /** A definition with LF line ends and no syntax errors. Comments, layout and line numbers stay. */
  rewrite(text: string): string {
    const pieces: string[] = [];
    for (const { gap, token, written } of placedTokens(text)) {
      if (token?.kind !== 'statement') {
        pieces.push(gap, written);
        continue;
      }
      const at = written.indexOf(token.value, written.indexOf('=') + 1);
      pieces.push(
        gap,
        written.slice(0, at),
        this.value(token.key, token.value),
        written.slice(at + token.value.length),
      );
    }
    return pieces.join('');
  }

  rewritePaths(text: string): string {
    return this.paths ? text.replace(this.paths, (path) => this.renamed('path', path)) : text;
  }

  /** Those that have matched nothing so far. */
  unusedRules(): Rule[] {
    return this.rules.filter((rule) => !this.used.has(rule));
  }

  private value(key: string, value: string): string {
    if (key === 'unit') {
      const owner = (field: string): string =>
        field.replace(field.trim(), (name) => this.renamed('user', name));
      return value
        .split(',')
        .map((field, at) => (at === 2 ? owner(field) : field))
        .join(',');
    }
    if (WITHOUT_PATHS.has(key)) return value;
    const kind = NAME_KEYS.get(key);
    const text = kind || TEXT_KEYS.has(key) ? readText(value) : undefined;
    if (text !== undefined) {
      const rewritten = kind ? this.renamed(kind, text) : this.rewritePaths(text);
      return rewritten === text ? value : quoteValue(rewritten);
    }
    // Values of several parts, such as `evtmc=n:"/etc/expected"`, and keys that Yakan does not know.
    return splitAtQuotes(value)
      .map((part, at) => {
        if (at % 2 === 0) return part;
        const rewritten = this.rewritePaths(unescapeQuoted(part));
        return rewritten === unescapeQuoted(part) ? `"${part}"` : quoteValue(rewritten);
      })
      .join('');
  }

  private renamed(kind: MappingRule['kind'], name: string): string {
    const rule = this.byName.get(`${kind} ${name}`);
    if (rule) this.used.add(rule);
    return rule?.to ?? name;
  }
}

/** Two rules that can give the same result, so that it does not tell where it came from. */
export function irreversiblePair<Rule extends MappingRule>(rules: readonly Rule[]): [Rule, Rule] | undefined {
  const forward = new SiteMapping(rules);
  const collides = (outer: Rule, inner: Rule): boolean => {
    if (outer === inner || outer.kind !== inner.kind || !inner.to.startsWith(outer.to)) return false;
    const rest = inner.to.slice(outer.to.length);
    if (rest === '') return true;
    const otherOrigin = outer.from + rest;
    return (
      outer.kind === 'path' &&
      /^[\\/]/.test(rest) &&
      otherOrigin !== inner.from &&
      forward.rewritePaths(otherOrigin) === inner.to
    );
  };
  for (const outer of rules) {
    const inner = rules.find((each) => collides(outer, each));
    if (inner) return [outer, inner];
  }
  return undefined;
}
