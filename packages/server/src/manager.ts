import { type AttemptId, type Clock, type DiskSpace, type Logger, YakanError } from '@yakan/core-model';
import type { MailSettings } from '@yakan/protocol/mail/mail-settings.ts';
import type { Dispatch, ServiceRules } from '@yakan/scheduler';
import type { Database } from '@yakan/store';
import type { LogWriter } from './loop/log-writer.ts';
import type { SchedulerService } from './loop/scheduler-service.ts';

/** The core of an active manager. Code that needs a feature's part as well names it: `Manager & WithAgents`. */
export interface Manager {
  readonly db: Database;
  /** The first is the default. */
  readonly services: readonly SchedulerService[];
  /** By service. Empty for a manager that writes no log files. */
  readonly logWriters: ReadonlyMap<string, LogWriter>;
  /** Nothing once the attempt has ended. */
  readonly dispatchOf: (
    attemptId: AttemptId,
  ) => { readonly service: string; readonly dispatch: Dispatch } | undefined;
  /** Measures the disks of its own home. */
  readonly disks: () => readonly DiskSpace[];
  readonly mail: MailSettings;
  readonly rules: ServiceRules;
  /** How long the ledger keeps a run. */
  readonly historyDays: number;
  readonly outputDir: string;
  readonly clock: Clock;
  readonly logger: Logger;
}

export function findService(
  { services }: Pick<Manager, 'services'>,
  name: string | undefined,
): SchedulerService {
  const service = name === undefined ? services[0] : services.find((each) => each.name === name);
  if (service) return service;
  const known = services.map((each) => each.name).join(', ');
  throw new YakanError(
    'service-not-found',
    {
      en: `There is no scheduler service ${name ?? ''}.`,
      ja: `スケジューラーサービス ${name ?? ''} はありません。`,
    },
    {
      en: `This manager runs ${known}. YAKAN_SERVICES lists them.`,
      ja: `このマネージャーのサービスは ${known} です（YAKAN_SERVICES で設定します）。`,
    },
  );
}
