/** `snmpfilter.conf`: which traps become events. */
import { type ConfLine, expected } from './conf-lines.ts';
import type { TrapNames } from './trap-names.ts';

export interface FilterRule {
  readonly effect: 'convert' | 'convert-with-bindings' | 'exclude';
  /** Of the enterprise. */
  readonly oid: string;
  readonly event: string;
}

/** Stands in for a file that does not exist. */
export const EVERY_TRAP: readonly FilterRule[] = [{ effect: 'convert-with-bindings', oid: '', event: '*' }];

export function parseTrapFilter(
  lines: readonly ConfLine[],
  { enterprises, events }: TrapNames,
  onVoid: (line: ConfLine) => void,
): FilterRule[] {
  const eventNames = new Set([...events.values()].map(({ name }) => name));
  return lines.flatMap((line): FilterRule[] => {
    const { text, fault } = line;
    if (/^(\+\s*!|!\s*\+)/.test(text)) {
      onVoid(line);
      return [];
    }
    const [, plus, not, enterprise, event] =
      /^(?:(\+)\s+|(!))?([^\s.+!][^\s.]*)\.([^\s.]+)$/.exec(text) ?? [];
    if (enterprise === undefined || event === undefined) {
      fault(expected('[+ |!]enterprise.event, [+ |!]enterprise.*'));
      return [];
    }
    const oid = enterprises.get(enterprise);
    if (oid !== undefined && (event === '*' || eventNames.has(event)))
      return [{ effect: not ? 'exclude' : plus ? 'convert-with-bindings' : 'convert', oid, event }];
    const missing = oid === undefined ? `OID_ALIAS ${enterprise}` : `EVENT ${event}`;
    fault({ en: `trapd.conf has no ${missing}`, ja: `trapd.conf に ${missing} がありません` });
    return [];
  });
}

/** An exclusion holds wherever it stands. Of the other lines, the first that matches decides. */
export function effectOn(rules: readonly FilterRule[], oid: string, name: string): FilterRule['effect'] {
  const matching = rules.filter((rule) => oid.startsWith(`${rule.oid}.`) && ['*', name].includes(rule.event));
  return (matching.find(({ effect }) => effect === 'exclude') ?? matching[0])?.effect ?? 'exclude';
}
