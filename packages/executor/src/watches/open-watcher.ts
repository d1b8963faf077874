import { FileWatcher } from './files/file-watcher.ts';
import { logWatcher } from './logs/log-watcher.ts';
import { MailWatcher } from './mail/mail-watcher.ts';
import type { WatchContext, Watcher } from './watcher.ts';

export function openWatcher(context: WatchContext): Watcher {
  const { watch } = context.task;
  switch (watch.kind) {
    case 'file-monitoring-job':
      return new FileWatcher(watch, context);
    case 'log-monitoring-job':
      return logWatcher(watch, context);
    case 'mail-reception-job':
      return new MailWatcher(watch, context);
    default:
      throw new Error(`An agent does not keep watches of the kind ${watch.kind}.`);
  }
}
