/** `trapd.conf`, from which JP1 takes the names, severities and messages of traps. */
import { type ConfLine, expected } from './conf-lines.ts';

export const TRAP_SEVERITIES = ['normal', 'warning', 'minor', 'major', 'critical', 'unknown'] as const;
export type TrapSeverity = (typeof TRAP_SEVERITIES)[number];

export interface TrapDefinition {
  readonly name: string;
  readonly category: string;
  readonly severity: TrapSeverity;
  readonly format?: string;
}

export interface TrapNames {
  /** OIDs by `OID_ALIAS`. Here every OID begins with a dot. */
  readonly enterprises: ReadonlyMap<string, string>;
  /** By OID, which may end in `.*`. */
  readonly events: ReadonlyMap<string, TrapDefinition>;
}

export const GENERIC_TRAPS_OID = '.1.3.6.1.6.3.1.1.5';
/** The generic number of every other trap. */
export const ENTERPRISE_SPECIFIC = 6;

/** In the order of their numbers. The severities are Yakan's choice. */
const GENERIC_TRAPS: Readonly<Record<string, TrapSeverity>> = {
  SNMP_Cold_Start: 'normal',
  SNMP_Warm_Start: 'normal',
  SNMP_Link_Down: 'minor',
  SNMP_Link_Up: 'normal',
  SNMP_Authen_Failure: 'warning',
  SNMP_EGP_Down: 'warning',
};

/** They concern NNM's own display. */
const WITHOUT_EFFECT = ['VERSION', 'CATEGORY', 'ACTION', 'DISPLAY', 'FORWARD', 'EXEC', 'NODES'];

export function parseTrapNames(lines: readonly ConfLine[], warn: (line: ConfLine) => void): TrapNames {
  const enterprises = new Map([['snmpTraps', GENERIC_TRAPS_OID]]);
  const events = new Map<string, TrapDefinition>();
  for (const [index, [name, severity]] of Object.entries(GENERIC_TRAPS).entries())
    events.set(`${GENERIC_TRAPS_OID}.${index + 1}`, { name, severity, category: '' });

  let last: [string, TrapDefinition] | undefined;
  let description: ConfLine | undefined;
  for (const line of lines) {
    const { text, words, fault } = line;
    const [keyword = ''] = words;
    if (description) {
      if (keyword === 'EDESC') description = undefined;
    } else if (keyword === 'SDESC') {
      description = line;
    } else if (keyword === 'OID_ALIAS') {
      const [, name, oid] = /^OID_ALIAS\s+(\S+)\s+\.?(\d+(?:\.\d+)*)$/.exec(text) ?? [];
      if (name && oid) enterprises.set(name, `.${oid}`);
      else fault(expected('OID_ALIAS name .1.3.6.1.4.1.9999'));
    } else if (keyword === 'EVENT') {
      last = parseEvent(line);
      if (last) events.set(...last);
    } else if (keyword === 'FORMAT') {
      if (last) events.set(last[0], { ...last[1], format: text.slice(keyword.length).trim() });
      else fault({ en: 'FORMAT must follow a valid EVENT', ja: 'FORMAT の前に正しい EVENT がありません' });
    } else if (WITHOUT_EFFECT.includes(keyword)) {
      warn(line);
    } else {
      fault(expected('OID_ALIAS, EVENT, FORMAT, SDESC'));
    }
  }
  description?.fault({ en: 'SDESC has no EDESC', ja: 'SDESC に対応する EDESC がありません' });
  return { enterprises, events };
}

function parseEvent({ text, fault }: ConfLine): [string, TrapDefinition] | undefined {
  const [, name, oid, category = '', word] =
    /^EVENT\s+(\S+)\s+\.?(\d+(?:\.\d+)*(?:\.\*)?)\s+"([^"]*)"\s+(\S+)$/.exec(text) ?? [];
  const severity = TRAP_SEVERITIES.find((each) => each === word?.toLowerCase());
  if (name && oid && severity) return [`.${oid}`, { name, category, severity }];
  fault(expected(`EVENT name .1.3.6.1.4.1.9999.0.1 "category" ${TRAP_SEVERITIES.join('|')}`));
  return undefined;
}

/** The trap's own, or else that of the longest wildcard. */
export function definitionOf({ events }: TrapNames, oid: string): TrapDefinition | undefined {
  let found = events.get(oid);
  for (let end = oid.lastIndexOf('.'); !found && end > 0; end = oid.lastIndexOf('.', end - 1))
    found = events.get(`${oid.slice(0, end)}.*`);
  return found;
}
