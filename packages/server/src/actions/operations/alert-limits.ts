import { isDeepStrictEqual } from 'node:util';
import { findUnit, resolvePath, YakanError } from '@yakan/core-model';
import { findService } from '../../manager.ts';
import type { Call } from '../../operation/operation.ts';
import type { ServiceUnit } from '../../troubles/trouble.ts';
import { type AlertLimits, NO_LIMITS, OCCASIONS } from '../alert-rules.ts';

/** Units are written `SERVICE:/name`. An empty list sets no limit. */
export type ListedLimits = Readonly<Record<keyof AlertLimits, readonly string[]>>;

/** An alert without limits has no such member. */
export function listedLimits(limits: AlertLimits = NO_LIMITS): { limits?: ListedLimits } {
  if (isDeepStrictEqual(limits, NO_LIMITS)) return {};
  const nameOf = ({ service, path }: ServiceUnit): string => `${service}:${path}`;
  return {
    limits: { ...limits, units: limits.units.map(nameOf), exceptUnits: limits.exceptUnits.map(nameOf) },
  };
}

/** Every name is checked, since a mistyped one would make an alert that never speaks. */
export async function findLimits(call: Call, asked: ListedLimits): Promise<AlertLimits> {
  const unknown = [...asked.occasions, ...asked.exceptOccasions].find((name) => !OCCASIONS.has(name));
  if (unknown !== undefined) {
    const known = [...OCCASIONS.keys()].join(', ');
    throw new YakanError('bad-argument', {
      en: `There is no occasion "${unknown}". The occasions are ${known}.`,
      ja: `契機 "${unknown}" はありません。指定できる契機: ${known}`,
    });
  }
  const found = (names: readonly string[]): Promise<ServiceUnit[]> =>
    Promise.all(names.map((name) => findNamed(call, name)));
  return { ...asked, units: await found(asked.units), exceptUnits: await found(asked.exceptUnits) };
}

async function findNamed({ manager }: Call, name: string): Promise<ServiceUnit> {
  const [, serviceName, unitName = name] = /^([^:/]+):(.*)$/.exec(name) ?? [];
  const service = findService(manager, serviceName);
  const path = resolvePath(unitName);
  if (await service.read(({ definitions }) => findUnit(definitions, path)))
    return { service: service.name, path };
  throw new YakanError('unit-not-found', {
    en: `There is no unit ${path} in ${service.name}.`,
    ja: `${service.name} にユニット ${path} はありません。`,
  });
}
