import {
  type Day,
  type JobGroup,
  type Macros,
  type Message,
  ROOT_PATH,
  type UnitPath,
  walkUnits,
} from '@yakan/core-model';
import { type JobScript, requireScriptable } from '@yakan/scheduler';
import type { Durations, Failures } from '../../arguments/date-options.ts';
import type { FileOptions } from './file-service.ts';

export interface RehearseOptions extends FileOptions {
  readonly from: Day;
  readonly to: Day;
  readonly fail?: Failures;
  readonly takes?: Durations;
  readonly macro?: Macros;
  readonly maxJobs?: number;
  readonly registered?: true;
  readonly service?: string;
  readonly night?: Day;
  readonly ics?: true;
  readonly json?: true;
}

/** The script that the options ask for. `--takes` outranks the durations that are known from history. */
export function scriptOf(
  definitions: JobGroup,
  { fail = new Map(), takes = new Map(), macro = {} }: Pick<RehearseOptions, 'fail' | 'takes' | 'macro'>,
  averageMs: Readonly<Record<UnitPath, number>> = {},
): JobScript {
  for (const path of fail.keys()) requireScriptable(definitions, path, '--fail');
  for (const path of takes.keys()) requireScriptable(definitions, path, '--takes');
  return { failures: fail, durations: new Map([...Object.entries(averageMs), ...takes]), macros: macro };
}

/** Where the rehearsal will not do what its reader may expect. */
export function caveatsOf(
  definitions: JobGroup,
  { fail, macro = {} }: Pick<RehearseOptions, 'fail' | 'macro'>,
): { path: UnitPath; message: Message }[] {
  return [...walkUnits(definitions, ROOT_PATH)].flatMap(({ path, unit }) => {
    if (unit.kind === 'passing-information-job') {
      const message = emptyMacros(
        unit.extractions.map((each) => each.macro),
        macro,
      );
      return message ? [{ path, message }] : [];
    }
    if (!fail?.has(path) || !('endJudgment' in unit) || unit.endJudgment.kind !== 'always-normal') return [];
    const message = {
      en: 'it ends normally whatever its code (jd=nm), so --fail only sets the code',
      ja: '常に正常終了する（jd=nm）ため、--fail は終了コードだけを変えます',
    };
    return [{ path, message }];
  });
}

function emptyMacros(names: readonly string[], given: Macros): Message | undefined {
  const empty = names.filter((name) => given[name] === undefined).map((name) => `?${name}?`);
  if (empty.length === 0) return undefined;
  return {
    en: `there is no output to search, so it leaves ${empty.join(', ')} empty; --macro gives a value`,
    ja: `検索する出力がないため、${empty.join('、')} は空になります。値は --macro で指定できます`,
  };
}
