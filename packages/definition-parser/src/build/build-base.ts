import {
  type FlowUnitBase,
  type StandardJobBase,
  type UnitBase,
  unitType,
  type WaitCondition,
} from '@yakan/core-model';
import { FLOW_KEYS, JOB_KEYS, UNIT_KEYS } from '../keys/common-keys.ts';
import type { UnitValues } from '../keys/unit-values.ts';

export function unitBase(values: UnitValues): UnitBase {
  return {
    name: values.source.name,
    type: values.type,
    recovery: unitType(values.type)?.recovery ?? false,
    comment: values.get(UNIT_KEYS.cm),
    source: values.source,
  };
}

/** An object that begins with a spread and then gains members gets a hidden class of its own from V8, at many times the cost. */
export function jobBase(values: UnitValues): FlowUnitBase {
  return Object.assign(unitBase(values), {
    hold: values.get(JOB_KEYS.ha),
    wait: waitCondition(values),
    agent: values.get(FLOW_KEYS.ex),
    priority: values.get(FLOW_KEYS.pr),
    expectedMinutes: values.get(JOB_KEYS.fd),
  });
}

export function waitCondition(values: UnitValues): WaitCondition | undefined {
  const targets = values.all(FLOW_KEYS.eun);
  if (targets.length === 0) return undefined;
  return {
    targets,
    method: values.get(FLOW_KEYS.mm),
    startWithoutGeneration: values.get(FLOW_KEYS.nmg),
    onAbnormalExecution: values.get(FLOW_KEYS.ega),
    startWhenUnmonitored: values.get(FLOW_KEYS.uem),
  };
}

export function runAs(values: UnitValues): StandardJobBase['runAs'] {
  const modeDecides = !values.entry(JOB_KEYS.eu) && /^[4-7]\d{3}$/.test(values.source.mode);
  return modeDecides ? 'owner' : values.get(JOB_KEYS.eu);
}
