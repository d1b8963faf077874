// What the jevlog commands have in common.
import { type ErrorCode, legacyEncodingOf, type LogTrap, type Message, YakanError } from '@yakan/core-model';
import type { TrapStatus } from '@yakan/executor';
import { type Home, resolveHome } from '@yakan/service/home/home.ts';
import { askTraps } from '@yakan/service/processes/trap-control.ts';
import { readSettings } from '@yakan/service/settings/settings.ts';
import type { OperandDeclaration, OptionDeclarations } from '../../../arguments/declaration.ts';
import { integer } from '../../../arguments/values.ts';
import { readStartupFile } from './startup-file.ts';
import { TRAP_NAME, type TrapSite } from './trap-options.ts';

export const NAMED_TRAP = {
  a: { value: TRAP_NAME, about: { en: 'The trap of this name', ja: '対象の監視名' } },
} as const satisfies OptionDeclarations;

export const CLUSTER = {
  cluster: {
    about: {
      en: 'The START_OPT_CLS traps of jevlog_start.conf. The operand is their cluster ID, 0 if absent',
      ja: 'jevlog_start.conf の START_OPT_CLS を対象にします。引数はクラスタ ID で、省略時は 0 です',
    },
  },
} as const satisfies OptionDeclarations;

export const TRAP_OPERAND: OperandDeclaration = {
  name: 'ID|ALL',
  kind: 'text',
  count: 'at-most-one',
  about: {
    en: 'The ID that jevlogstart printed, or every trap',
    ja: 'jevlogstart が出力した ID、またはすべてのトラップ',
  },
};

export function trapExitCode(own: Partial<Record<ErrorCode, number>> = {}): (code: ErrorCode) => number {
  const codes: typeof own = { 'bad-argument': 1, 'not-running': 2, 'trap-not-found': 3, ...own };
  return (code) => codes[code] ?? 255;
}

export function commandSite(warn: (message: Message) => void): TrapSite {
  const { env } = process;
  const home = resolveHome(env);
  const dialect = readSettings(home, env).patternDialect;
  return { home, folder: process.cwd(), dialect, encoding: legacyEncodingOf(env), warn };
}

/** The running traps that a command line names. There is at least one. */
export async function chosenTraps(
  home: Home,
  name: string | undefined,
  [operand]: readonly string[],
): Promise<TrapStatus[]> {
  if ((name === undefined) === (operand === undefined) || !/^(\d+|ALL)$/.test(operand ?? 'ALL')) {
    throw new YakanError('bad-argument', {
      en: 'Give one of an ID, -a with a name, and ALL.',
      ja: 'ID、-a 監視名、ALL のどれか 1 つを指定してください。',
    });
  }
  const chosen = (await askTraps(home, 'list')).filter(({ id, trap }) =>
    name === undefined ? operand === 'ALL' || Number(operand) === id : trap.name === name,
  );
  if (chosen.length > 0) return chosen;
  const asked = name ?? operand ?? '';
  throw new YakanError('trap-not-found', {
    en: `No such log file trap is running: ${asked}`,
    ja: `該当するログファイルトラップは起動していません: ${asked}`,
  });
}

export function clusterTraps(
  site: TrapSite,
  operands: readonly string[],
  report: (error: unknown) => void,
): LogTrap[] {
  const id = operands.length > 1 ? undefined : integer('ID', 0, 99).parse(operands[0] ?? '0');
  if (id === undefined) {
    throw new YakanError('bad-argument', {
      en: 'A cluster ID is one number from 0 to 99.',
      ja: 'クラスタ ID には 0～99 の数を 1 つ指定してください。',
    });
  }
  const { entries, faults } = readStartupFile(site);
  for (const fault of faults) report(fault);
  const traps = entries.filter(({ cluster }) => cluster === id).map(({ trap }) => trap);
  if (traps.length > 0) return traps;
  throw new YakanError('trap-not-found', {
    en: `jevlog_start.conf in ${site.home.dir} has no usable START_OPT_CLS with the ID ${id}.`,
    ja: `${site.home.dir} の jevlog_start.conf に、クラスタ ID ${id} の有効な START_OPT_CLS がありません。`,
  });
}
