import { calendarDayOf, formatWallTime, instant, type Period, ROOT_PATH } from '@yakan/core-model';
import { buildUnit } from '@yakan/definition-parser';
import { type Rehearsal, rehearseServices, restoreSnapshot } from '@yakan/scheduler';
import { createClient } from '@yakan/service/client/client.ts';
import { serviceOf } from '../../arguments/unit-operand.ts';
import { type RehearseOptions, scriptOf } from './script-of.ts';

/** The manager only hands over its state: a year's rehearsal must not hold up tonight's jobs. */
export async function rehearseRegistered(options: RehearseOptions, period: Period): Promise<Rehearsal> {
  const request = { service: serviceOf({ F: options.service }, process.env) };
  const { service, others, maxJobs, takenAt } = await createClient().call('rehearsal/snapshot', request);
  const main = restoreSnapshot(service.state, buildUnit, options.macro);
  const cast = {
    main,
    script: scriptOf(main.definitions, options, service.averageMs),
    maxJobs: options.maxJobs ?? maxJobs,
    others: others.map((other) => {
      const state = restoreSnapshot(other.state, buildUnit);
      return { state, script: scriptOf(state.definitions, {}, other.averageMs) };
    }),
  };
  const now = instant(Date.parse(takenAt));
  const rehearsal = rehearseServices(cast, now, period);

  const { name, rules, registrations } = main;
  const time = formatWallTime(now, rules.zone);
  const messages = [
    registrations.size === 0 && {
      en: `nothing is registered in ${name}`,
      ja: `${name} に実行登録はありません`,
    },
    period.first < calendarDayOf(now, rules.zone) && {
      en: `the rehearsal begins now, at ${time}, and lists no run that has already ended`,
      ja: `リハーサルは現在（${time}）から始まります。終了済みの世代は表示しません`,
    },
  ];
  const notes = messages.flatMap((message) => (message ? [{ path: ROOT_PATH, message }] : []));
  return { ...rehearsal, notes: [...notes, ...rehearsal.notes] };
}
