import { type Clock, type DiskSpace, type Logger, YakanError } from '@yakan/core-model';
import type { MailSettings } from '@yakan/protocol/mail/mail-settings.ts';
import type { ServiceRules } from '@yakan/scheduler';
import type { Database } from '@yakan/store';
import type { Need } from './access/needs.ts';
import type { Users } from './access/users.ts';
import type { Actions } from './actions/actions.ts';
import type { Heartbeat } from './actions/heartbeat.ts';
import type { Agents } from './agents/agents.ts';
import type { EventRoutes } from './events/event-routes.ts';
import type { Events } from './events/events.ts';
import type { TrapGateway } from './events/snmp/trap-gateway.ts';
import type { Homes } from './homes/homes.ts';
import type { LogWriter } from './loop/log-writer.ts';
import type { SchedulerService } from './loop/scheduler-service.ts';
import type { FindPeer } from './remote/peer.ts';
import type { Secrets } from './secrets/secrets.ts';
import type { Troubles } from './troubles/troubles.ts';

/** The parts of an active manager, as its operations see them. */
export interface Manager {
  readonly operations: readonly { readonly name: string; readonly need: Need }[];
  readonly db: Database;
  /** The first is the default. */
  readonly services: readonly SchedulerService[];
  /** By service. Empty for a manager that writes no log files. */
  readonly logWriters: ReadonlyMap<string, LogWriter>;
  readonly agents: Agents;
  readonly homes: Homes;
  readonly users: Users;
  readonly secrets: Secrets;
  readonly events: Events;
  readonly eventRoutes: EventRoutes;
  readonly actions: Actions;
  readonly heartbeat: Heartbeat;
  readonly troubles: Troubles;
  /** Measures those of its own home. */
  readonly disks: () => readonly DiskSpace[];
  readonly findPeer: FindPeer;
  readonly mail: MailSettings;
  readonly traps: TrapGateway;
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
