import { formatDay, type Period, ROOT_PATH, YakanError } from '@yakan/core-model';
import { type Rehearsal, rehearseDefinitions } from '@yakan/scheduler';
import { printable } from '@yakan/system/text/printable.ts';
import { systemClock } from '@yakan/system/time/system-clock.ts';
import { coloursFor } from '../../terminal/colours.ts';
import { helpHint } from '../../terminal/failure.ts';
import { say } from '../../terminal/language.ts';
import { printLines, printNote, write } from '../../terminal/output.ts';
import { serviceOfFiles } from './file-service.ts';
import { rehearsalJson } from './report/json.ts';
import { caveatsOf, type RehearseOptions, scriptOf } from './script-of.ts';

const LONGEST_PERIOD_DAYS = 36_600;

export async function rehearse(files: readonly string[], options: RehearseOptions): Promise<void> {
  checkOptions(files, options);
  const played = await play(files, options, { first: options.from, last: options.to });
  const rehearsal = { ...played, notes: [...played.notes, ...caveatsOf(played.definitions, options)] };

  const label = coloursFor(process.stderr).yellow(say({ en: 'note:', ja: '注意:' }));
  for (const { path, message } of rehearsal.notes)
    printNote(`${label} ${printable(path === ROOT_PATH ? say(message) : `${path}: ${say(message)}`)}`);

  if (options.json) {
    for (const part of rehearsalJson(rehearsal)) write(part);
  } else if (options.ics) {
    const { toICalendar } = await import('./report/icalendar.ts');
    write(toICalendar(rehearsal, systemClock.now()));
  } else {
    const { reportLines } = await import('./report/report.ts');
    const columns = process.stdout.isTTY ? process.stdout.columns : undefined;
    printLines(
      reportLines(rehearsal, { night: options.night, columns, colours: coloursFor(process.stdout) }),
    );
  }
}

async function play(files: readonly string[], options: RehearseOptions, period: Period): Promise<Rehearsal> {
  if (options.registered) {
    const { rehearseRegistered } = await import('./rehearse-registered.ts');
    return rehearseRegistered(options, period);
  }
  const service = await serviceOfFiles(files, options);
  const script = scriptOf(service.definitions, options);
  return rehearseDefinitions({ ...service, script, maxJobs: options.maxJobs ?? service.maxJobs }, period);
}

function checkOptions(
  files: readonly string[],
  { from, to, night, registered, service }: RehearseOptions,
): void {
  const refuse = (en: string, ja: string): never => {
    throw new YakanError('bad-argument', { en, ja }, helpHint('yakan rehearse'));
  };
  if (files.length > 0 === (registered ?? false))
    refuse(
      'Give either definition files or --registered.',
      '定義ファイルか --registered のどちらか一方を指定してください。',
    );
  if (service !== undefined && !registered)
    refuse('--service goes with --registered.', '--service は --registered と一緒に指定してください。');
  const [first, last] = [formatDay(from), formatDay(to)];
  if (to < from)
    refuse(`--to ${last} is before --from ${first}.`, `--to ${last} が --from ${first} より前です。`);
  if (to - from >= LONGEST_PERIOD_DAYS)
    refuse('A rehearsal covers at most 100 years.', 'リハーサルできる期間は 100 年までです。');
  if (night !== undefined && (night < from || night > to)) {
    refuse(
      `--night ${formatDay(night)} is not within ${first} to ${last}.`,
      `--night ${formatDay(night)} が期間 ${first}〜${last} の外です。`,
    );
  }
}
