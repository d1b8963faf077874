import { formatClockMinutes, formatDay, type Message, type UnitPath } from '@yakan/core-model';
import type { Api } from '@yakan/server';
import { waitForRun } from '@yakan/service/client/wait-for-run.ts';
import { callerZone } from '@yakan/service/settings/time-zone.ts';
import type { Invocation } from '../../../arguments/declaration.ts';
import { printLines } from '../../../terminal/output.ts';
import { monitoringRangeOf } from '../../framework/monitoring-options.ts';
import type { EntryOptions } from './entry-options.ts';
import { macrosFrom } from './macro-option.ts';
import { periodOf } from './period.ts';
import { reportWait } from './report-wait.ts';
import { parseScheduleFile } from './schedule-file.ts';

type Timing = Api['registrations/enter']['request']['timing'];

/** Every operand is registered before the first is waited for, so they run side by side. */
export async function enter({
  options,
  client,
  each,
  eachUnit,
  settle,
  warn,
}: Invocation<EntryOptions>): Promise<void> {
  const request = {
    timing: await timingOf(options),
    macros: macrosFrom(options.c),
    skipPast: options.f || undefined,
    resumeMonitoring: options['resume-monitoring'] || undefined,
    skipIfMissed: options.o || undefined,
    holdFirst: options.h || undefined,
    zone: callerZone(),
    monitoring: monitoringRangeOf(options),
  };
  const entered = await eachUnit(async (target) =>
    settle(await client.call('registrations/enter', { ...target, ...request })).flatMap(
      ({ path, execIds, noPlan, notes }) => {
        notes?.forEach(warn);
        if (noPlan) warn(noRunToCome(path, noPlan));
        if (options['print-id']) printLines(execIds);
        return execIds.map((execId) => ({ service: target.service, path, execId }));
      },
    ),
  );
  if (!options.w) return;
  // All at once, since retention may delete a generation that ended while another was waited for.
  await Promise.all(
    entered.flat().map((run) =>
      each([run], async ({ service, execId }) => {
        reportWait(run, await waitForRun(client, { service, execId }), options['exit-status']);
      }),
    ),
  );
}

async function timingOf({ n, d, t, p, g, b, e }: EntryOptions): Promise<Timing> {
  if (n) return { kind: 'immediate' };
  if (p !== undefined) {
    // The decoders take longer to load than all the rest.
    const { readTextFile } = await import('../../../files/text-file.ts');
    return { kind: 'listed', runs: parseScheduleFile(await readTextFile(p)), futureGenerations: g };
  }
  if (d !== undefined && t !== undefined) {
    return { kind: 'listed', runs: [{ start: { date: formatDay(d), time: formatClockMinutes(t) } }] };
  }
  const period = b !== undefined && e !== undefined ? periodOf(b, e) : undefined;
  return (period ?? g) ? { kind: 'fixed', period, futureGenerations: g } : { kind: 'planned' };
}

export function noRunToCome(path: UnitPath, reason: Message): Message {
  return {
    en: `${path} is registered, but has no run to come: ${reason.en}`,
    ja: `${path} を実行登録しましたが、実行予定がありません: ${reason.ja}`,
  };
}
