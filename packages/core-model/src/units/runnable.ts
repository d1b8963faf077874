import type { Message } from '../errors/message.ts';
import { UNIT_KINDS } from './unit-types.ts';
import type { Unit, UnitKind } from './unit.ts';

const WINDOWS_ONLY_FILE = /^"?(?:[a-z]:[\\/]|\\\\)|\.(?:bat|cmd)"?$/i;

/** Whether a file name has a drive letter, is a UNC name, or is that of a batch file. */
export function isWindowsOnlyFile(name: string): boolean {
  return WINDOWS_ONLY_FILE.test(name.trim());
}

/** Whether Yakan runs this kind of unit at all. */
export function isRunnableKind(kind: UnitKind): boolean {
  return UNIT_KINDS[kind].runs !== 'no';
}

/** Why Yakan cannot run the unit, if it cannot. `yakan check` warns with it, and the engine fails with it. */
export function whyNotRunnable(unit: Unit): Message | undefined {
  if (!isRunnableKind(unit.kind)) {
    return {
      en: `Yakan cannot run units of type ${unit.type}.`,
      ja: `Yakan はユニット種別 ${unit.type} を実行できません。`,
    };
  }
  if (unit.kind === 'remote-jobnet' && !unit.remoteManager) {
    return {
      en: 'The remote jobnet names no manager to run on (rh).',
      ja: 'リモートジョブネットに実行マネージャー（rh）が指定されていません。',
    };
  }
  // A name ending in .exe proves nothing: the program may have been rebuilt for Linux under its old name.
  const mayBeForWindows =
    unit.kind === 'pc-job' || unit.kind === 'custom-pc-job' || unit.kind === 'flexible-job';
  const script = mayBeForWindows ? unit.command.script : undefined;
  if (script !== undefined && isWindowsOnlyFile(script)) {
    return {
      en: `Yakan cannot run ${script}, which needs Windows.`,
      ja: `${script} の実行には Windows が必要なため、Yakan では実行できません。`,
    };
  }
  return undefined;
}
