import type { Message } from '../errors/message.ts';
import type { Unit, UnitKind } from './unit.ts';

const RUNNABLE_KINDS: ReadonlySet<UnitKind> = new Set<UnitKind>([
  'job-group',
  'jobnet',
  'connector',
  'unix-job',
  'pc-job',
  'custom-unix-job',
  'custom-pc-job',
  'passing-information-job',
  'judgment-job',
]);

/** Why Yakan cannot run the unit, if it cannot. `yakan check` warns with it, and the engine fails with it. */
export function whyNotRunnable(unit: Unit): Message | undefined {
  if (RUNNABLE_KINDS.has(unit.kind)) return undefined;
  return {
    en: `Yakan cannot run units of type ${unit.type}.`,
    ja: `Yakan はユニット種別 ${unit.type} を実行できません。`,
  };
}
