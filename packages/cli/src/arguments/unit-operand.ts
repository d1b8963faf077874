import { type Message, resolvePath, YakanError } from '@yakan/core-model';
import type { Environment } from '@yakan/service/home/home.ts';
import { requireOwnHost } from './own-host.ts';

type Only = 'root-jobnets' | 'jobnets' | 'jobs' | 'groups';
type AutoSelect = 'yes' | 'no' | 'auto';

/** The part of a request that says which units it is for. The manager resolves wildcards and the selection. */
export interface UnitTarget {
  readonly service?: string;
  readonly unit: string;
  readonly select?: { readonly recursive?: boolean; readonly registered?: boolean; readonly only?: Only };
  readonly generation?: { readonly execId: string } | { readonly registrationNumber: string };
  /** From `-X` or `AJSAUTOJUDGE`, in a command that has `-X`. */
  readonly autoSelect?: AutoSelect;
}

/** The values of those shared options that a command declares. */
export interface SharedValues extends Partial<Record<'R' | 'E' | 'L' | 'T' | 'N' | 'J' | 'G', boolean>> {
  readonly F?: string;
  readonly B?: string;
  readonly X?: AutoSelect;
}

export function serviceOf(shared: SharedValues, env: Environment): string | undefined {
  return shared.F ?? (env.AJSCONF || undefined);
}

const UNIT_NAME = /^(?:(?:([^:/]*):)?([^:/]*):(?!@))?(.*?)(?::(@[^:/]*))?$/s;
const EXEC_ID = /^@\d*[A-Z]\d+$/;

/** Reads `[[host:][service]:]unit[:@id]`. */
export function readUnitOperand(
  operand: string,
  takesExecId: boolean,
  shared: SharedValues,
  env: Environment,
): UnitTarget {
  const [, host, service, name, execId] = UNIT_NAME.exec(operand) ?? [];
  const refuse = ({ en, ja }: Message): YakanError =>
    new YakanError('bad-argument', { en: `"${operand}": ${en}`, ja: `"${operand}": ${ja}` });

  // An unset variable in a script must not come to mean the base group and all that it holds.
  if (!name) throw refuse({ en: 'The unit name is empty.', ja: 'ユニット名が空です。' });
  if (execId !== undefined) {
    if (!takesExecId) {
      throw refuse({ en: 'An execution ID cannot be given here.', ja: 'ここでは実行 ID を指定できません。' });
    }
    if (!EXEC_ID.test(execId)) {
      throw refuse({
        en: 'An execution ID looks like @A101.',
        ja: '実行 ID は @A101 の形式で指定してください。',
      });
    }
    if (shared.B !== undefined) {
      throw refuse({
        en: 'Give an execution ID or -B, not both.',
        ja: '実行 ID と -B は同時に指定できません。',
      });
    }
  }
  if (host) requireOwnHost(host, operand, env);
  else requireOwnHost(env.AJSMANAGERHOST, 'AJSMANAGERHOST', env);

  return {
    service: service || serviceOf(shared, env),
    unit: resolvePath(name, env.AJSPATH),
    select: selectionOf(shared),
    generation: execId ? { execId } : shared.B ? { registrationNumber: shared.B } : undefined,
    autoSelect: 'X' in shared ? (shared.X ?? autoSelectOf(env)) : undefined,
  };
}

/** In order of rank: `-T` wins over `-N`. */
const ONLY = [
  ['T', 'root-jobnets'],
  ['N', 'jobnets'],
  ['J', 'jobs'],
  ['G', 'groups'],
] as const;

function selectionOf(shared: SharedValues): UnitTarget['select'] {
  return {
    recursive: shared.R || undefined,
    registered: shared.E || shared.L ? shared.E === true : undefined,
    only: ONLY.find(([flag]) => shared[flag])?.[1],
  };
}

function autoSelectOf({ AJSAUTOJUDGE: setting }: Environment): AutoSelect | undefined {
  if (!setting) return undefined;
  const word = setting.toLowerCase();
  if (word === 'yes' || word === 'no' || word === 'auto') return word;
  throw new YakanError('bad-setting', {
    en: `AJSAUTOJUDGE must be YES, NO or AUTO, not ${setting}.`,
    ja: `AJSAUTOJUDGE には YES、NO、AUTO のどれかを指定してください（現在の値: ${setting}）。`,
  });
}
