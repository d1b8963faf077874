import { causeOf, DEFAULT_PATTERN_DIALECT, legacyEncodingOf, type LogFilter } from '@yakan/core-model';
import { compileLogFilters } from '@yakan/events';
import { EVENT_CODES, type Watch } from '@yakan/protocol/agent/watches.ts';
import { type PathContext, pathPieces } from '../files/watched-path.ts';
import { missingKey, type WatchContext, type Watcher, WatchFault } from '../watcher.ts';
import { LogFollower } from './log-follower.ts';

export function watchedLogs(
  watch: Extract<Watch, { kind: 'log-monitoring-job' }>,
  context: PathContext,
): string[] {
  if (watch.files.length === 0) throw missingKey('lffnm');
  if (watch.traps.length === 0) throw missingKey('lftpd');
  return watch.files.map((file) => pathPieces('lffnm', file, context).join('*'));
}

/** Log file monitoring. */
export function logWatcher(
  watch: Extract<Watch, { kind: 'log-monitoring-job' }>,
  context: WatchContext,
): Watcher {
  const { task, settings } = context;
  const files = watchedLogs(watch, context);
  const compile = (filters: readonly LogFilter[]): ((record: string) => boolean) => {
    try {
      return compileLogFilters(filters, task.dialect ?? DEFAULT_PATTERN_DIALECT);
    } catch (error) {
      throw new WatchFault(EVENT_CODES.badParameter, causeOf(error));
    }
  };
  const [isTrapped, isExcluded] = [compile(watch.traps), compile(watch.exclusions)];
  return new LogFollower({
    ...context,
    source: {
      ...watch,
      files,
      layout: watch,
      encoding: legacyEncodingOf(Object.fromEntries(settings.environment)),
    },
    since: settings.isLocal ? task.since : undefined,
    eventsOf: (record, file) =>
      isTrapped(record.text) && !isExcluded(record.text)
        ? [{ LFFNAME: file, LFDATA: record.start(watch.maxEventBytes) }]
        : [],
  });
}
