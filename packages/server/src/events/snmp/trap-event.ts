import { formatWallTime, type Instant, type NewEvent, shiftJisLength } from '@yakan/core-model';
import {
  definitionOf,
  effectOn,
  ENTERPRISE_SPECIFIC,
  GENERIC_TRAPS_OID,
  type TrapDefinition,
} from '@yakan/events';
import type { Conversion } from './conversion-files.ts';
import type { Binding, Trap } from './trap-decoder.ts';

const TRAP_EVENT_ID = 0x3a80;
const MOST_TEXT_BYTES = 1023;
const MOST_BINDINGS = 28;
const MOST_EVENT_BYTES = 10_000;
const DEFAULT_FORMAT = '$O from $A: $*';

interface Occurrence {
  readonly trap: Trap;
  readonly definition: TrapDefinition;
  readonly source: string;
  readonly at: Instant;
  /** `2027/05/01 02:00:00` */
  readonly date: string;
}

/** Nothing if the filters leave the trap out. */
export function trapEvent(
  trap: Trap,
  conversion: Conversion,
  at: Instant,
  zone: string,
): NewEvent | undefined {
  const { oid, address } = trap;
  const definition = definitionOf(conversion.names, oid) ?? { name: oid, category: '', severity: 'unknown' };
  const source = conversion.sources.length === 0 ? address : conversion.hosts.get(address);
  const effect = effectOn(conversion.filter, oid, definition.name);
  if (source === undefined || effect === 'exclude') return undefined;

  const date = formatWallTime(at, zone).replaceAll('-', '/');
  const message = cut(messageOf({ trap, definition, source, at, date }, conversion).trim());
  const level = conversion.severities[definition.severity];
  const attributes = {
    ...(level !== undefined && { SEVERITY: level }),
    PRODUCT_NAME: '/HITACHI/JP1/IM/SNMP_TRAP',
    OBJECT_TYPE: 'SNMP_TRAP',
    OBJECT_NAME: definition.name,
    ROOT_OBJECT_TYPE: 'SNMP_TRAP',
    ROOT_OBJECT_NAME: definition.name,
    OCCURRENCE: 'RECEIVE',
    SNMP_OID: oid,
    SNMP_DATE: date,
    SNMP_SOURCE: source,
    SNMP_SEVERITY: severityWord(definition),
    ...(conversion.url !== undefined && { SNMP_URL: conversion.url }),
  };
  const room = MOST_EVENT_BYTES - shiftJisLength(message + Object.values(attributes).join(''));
  return {
    id: TRAP_EVENT_ID,
    issuedAt: at,
    source: { host: source, address },
    destination: conversion.eventServer,
    message,
    attributes: {
      ...attributes,
      ...(effect === 'convert-with-bindings' && bindingAttributes(trap.bindings, room)),
    },
  };
}

function bindingAttributes(bindings: readonly Binding[], room: number): Record<string, string> {
  const texts = bindings.slice(0, MOST_BINDINGS).map(({ oid, type, value }) => `${oid}:${type}:${value}`);
  let used = 0;
  const kept = texts.map(cut).filter((text) => (used += shiftJisLength(text)) <= room);
  const isCut = kept.some((text, index) => text !== texts[index]);
  const loss = kept.length < texts.length ? 'EVENTLEN' : kept.length < bindings.length ? 'VARNUM' : '';
  return {
    SNMP_VARBIND_RESULT: isCut ? `ESTR${loss || 'LEN'}` : loss ? `E${loss}` : 'SUCCESS',
    SNMP_VARBIND_NUM: String(kept.length),
    ...Object.fromEntries(kept.map((text, index) => [`SNMP_VARBIND${index + 1}`, text])),
  };
}

/** In one pass, so that a `$` in a value stays as it is. */
function messageOf(occurrence: Occurrence, conversion: Conversion): string {
  const { trap, definition } = occurrence;
  const variables = variablesOf(occurrence, conversion);
  return (definition.format ?? DEFAULT_FORMAT).replace(
    /\$(?:(>?)([-+]?)(\d+)|(a[rA]|.))/g,
    (written, after: string, style: string, number: string, name: string | undefined) => {
      if (name === '*') return shown(trap.bindings, '-').join(' ');
      if (name !== undefined) return variables[name] ?? written;
      const all = shown(trap.bindings, style);
      return after ? all.slice(Number(number)).join(' ') : (all[Number(number) - 1] ?? '');
    },
  );
}

function shown(bindings: readonly Binding[], style: string): string[] {
  return bindings.map(({ oid, type, value }, index) =>
    style === '-' ? `[${index + 1}] ${oid} (${type}): ${value}` : style === '+' ? `${oid}: ${value}` : value,
  );
}

function variablesOf(
  { trap, definition, source, at, date }: Occurrence,
  { names, namesEnterprise, expandsAll }: Conversion,
): Readonly<Record<string, string | undefined>> {
  const { oid, address, upTime, bindings } = trap;
  const enterprise = oid.replace(/(\.0)?\.\d+$/, '');
  const number = Number(oid.slice(oid.lastIndexOf('.') + 1));
  const isGeneric = enterprise === GENERIC_TRAPS_OID;
  const alias = namesEnterprise
    ? [...names.enterprises].find(([, each]) => each === enterprise)?.[0]
    : undefined;
  const [day, time] = date.split(' ');
  return {
    '#': String(bindings.length),
    '@': String(Math.floor(at / 1000)),
    x: day,
    X: time,
    O: definition.name,
    o: oid,
    G: String(isGeneric ? number - 1 : ENTERPRISE_SPECIFIC),
    S: String(isGeneric ? 0 : number),
    e: enterprise,
    E: alias ?? enterprise,
    A: source,
    ...(expandsAll && {
      r: source,
      ar: address,
      aA: address,
      c: definition.category,
      s: severityWord(definition),
      N: definition.name,
      $: '$',
      // The community is a password, and events are for many eyes.
      C: '***',
      T: upTime,
    }),
  };
}

function severityWord({ severity }: TrapDefinition): string {
  return severity.replace(/^./, (first) => first.toUpperCase());
}

function cut(text: string): string {
  let bytes = 0;
  const fits = (char: string): boolean => (bytes += shiftJisLength(char)) <= MOST_TEXT_BYTES;
  return Array.from(text.slice(0, 2 * MOST_TEXT_BYTES))
    .filter(fits)
    .join('');
}
