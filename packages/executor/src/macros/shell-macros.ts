/**
 * Macro values are data. A value never becomes part of a shell script: it travels in an environment
 * variable, and the reference is rewritten to expand that variable in the way that fits its quoting.
 * A shell does not read the result of an expansion as syntax, so even a misjudged context gives a wrong
 * value and never a command. The places where a shell does evaluate data have rules (`value-rules.ts`).
 */
import { type Macros, type Reference, replaceMacros, YakanError } from '@yakan/core-model';
import { CommandScanner } from './command-scanner.ts';
import { FOREIGN, risksSubscript, SUBSCRIPT, type ValueRule } from './value-rules.ts';

/** `bash` stands for every shell with `$'...'` and arrays, and `foreign` for whatever is not a POSIX shell. */
export type Dialect = 'dash' | 'bash' | 'foreign';

const DEEPEST_EXPANSION = 64;

export class ShellMacros {
  /** The environment variables that the rewritten texts need. */
  readonly variables = new Map<string, string>();
  private readonly names = new Map<string, string>();

  constructor(private readonly macros: Macros) {}

  /** Throws if a value cannot be made safe where it stands. */
  rewrite(key: 'te' | 'prm', text: string, dialect: Dialect): string {
    const { macros } = this;
    const check = ({ written, value }: Reference, { allows, refusal }: ValueRule): string => {
      if (allows(value)) return value;
      throw new YakanError('bad-argument', {
        en: `${key}: the macro variable ${written} ${refusal.en}`,
        ja: `${key}: マクロ変数 ${written} を展開できません: ${refusal.ja}`,
      });
    };
    if (dialect === 'foreign') return replaceMacros(text, macros, (reference) => check(reference, FOREIGN));

    const used: Reference[] = [];
    const expansion = (reference: Reference): string => {
      used.push(reference);
      return `\${${this.variableFor(reference)}}`;
    };
    let depth = 0;
    const inside = (read: () => string): string => {
      if (++depth > DEEPEST_EXPANSION) {
        throw new YakanError('limit-exceeded', {
          en: `${key}: expansions are nested more than ${DEEPEST_EXPANSION} deep`,
          ja: `${key}: 展開の入れ子が ${DEEPEST_EXPANSION} 段を超えています`,
        });
      }
      const inner = read();
      depth--;
      return inner;
    };
    const rewritten = new CommandScanner(text, {
      macros,
      extended: dialect === 'bash',
      check,
      expansion,
      inside,
    }).script();
    const values = used.map(({ value }) => value);
    if (dialect === 'bash' && risksSubscript(text, values)) {
      for (const reference of used) check(reference, SUBSCRIPT);
    }
    return rewritten;
  }

  private variableFor({ written, value }: Reference): string {
    const name = this.names.get(written) ?? `YAKAN_MACRO_${this.names.size + 1}`;
    this.names.set(written, name);
    this.variables.set(name, value);
    return name;
  }
}
