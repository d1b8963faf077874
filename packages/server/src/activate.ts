import type { Clock, DiskSpace, Logger } from '@yakan/core-model';
import type { TransferSources } from '@yakan/protocol/agent/transfers.ts';
import type { MailSettings } from '@yakan/protocol/mail/mail-settings.ts';
import type { Input, ServiceRules } from '@yakan/scheduler';
import type { Term } from '@yakan/store';
import { Users } from './access/users.ts';
import { Actions } from './actions/actions.ts';
import { encryptStored } from './actions/encrypt-stored.ts';
import { Heartbeat } from './actions/heartbeat.ts';
import { Agents } from './agents/agents.ts';
import { OPERATIONS } from './api.ts';
import { CalendarWatch } from './calendars/calendar-watch.ts';
import { type Duty, startDuties } from './duties.ts';
import { EventRoutes } from './events/event-routes.ts';
import { Events } from './events/events.ts';
import { type SnmpOptions, TrapGateway } from './events/snmp/trap-gateway.ts';
import type { Homes } from './homes/homes.ts';
import { createHttpServer, type HttpServer } from './http/http-server.ts';
import { watchForSetBack } from './loop/clock-watch.ts';
import { Housekeeper } from './loop/housekeeper.ts';
import { type LogFiles, LogWriter } from './loop/log-writer.ts';
import type { RetentionSettings } from './loop/retention-settings.ts';
import { SchedulerService } from './loop/scheduler-service.ts';
import type { Manager } from './manager.ts';
import { discardElsewhere } from './output/kept-output.ts';
import type { SiteVariables } from './remote/event-delivery.ts';
import { fencedPeers } from './remote/fenced-peers.ts';
import type { FindPeer } from './remote/peer.ts';
import { RemoteWorker } from './remote/remote-worker.ts';
import { type KeyFile, Secrets } from './secrets/secrets.ts';
import { Troubles } from './troubles/troubles.ts';

/** `disaster` is a warm start with execution suppressed. */
export type StartMode = 'hot' | 'warm' | 'cold' | 'disaster';

export interface ActiveOptions extends RetentionSettings {
  readonly tls?: { readonly cert: string };
  readonly keyFile: KeyFile;
  readonly outputDir: string;
  /** Measures the disks of its home. */
  readonly disks?: () => readonly DiskSpace[];
  /** Where the log of each scheduler service is written as text. */
  readonly logFiles?: (service: string) => LogFiles;
  /** The console's built files. */
  readonly consoleDir: string;
  readonly transferSources: TransferSources;
  readonly services: readonly string[];
  /** Who asked for a warm or cold start, for the audit trail. */
  readonly startedBy?: string;
  /** The limit of @SYSTEM, until it is given one of its own. */
  readonly maxJobs: number;
  /** @SYSTEM stands in for every execution agent that a job names. */
  readonly localAgents?: boolean;
  /** The other managers that remote jobnets name. */
  readonly findPeer: FindPeer;
  /** Its other names and its addresses, by which events may be sent to it. */
  readonly ownNames?: readonly string[];
  readonly siteVariables?: SiteVariables;
  readonly snmp: SnmpOptions;
  /** The mail server of actions and alerts. */
  readonly mail?: MailSettings;
  readonly rules: Omit<ServiceRules, 'services'>;
  readonly clock: Clock;
  readonly logger: Logger;
}

export interface ActiveManager {
  readonly api: HttpServer;
  stop(): Promise<void>;
}

/** Builds the parts of an active manager from the database alone, so nothing of an earlier term is left in them. */
export async function activate(
  options: ActiveOptions,
  term: Term,
  homes: Homes,
  mode: StartMode,
): Promise<ActiveManager> {
  const { outputDir, clock, logger, mail = {}, disks = () => [], logFiles } = options;
  const { db } = term;
  const rules = { ...options.rules, services: options.services };
  const findPeer = fencedPeers(options.findPeer, term);
  const services = options.services.map((name) => new SchedulerService({ name, db, rules, clock, logger }));
  const logWriters = new Map(
    logFiles &&
      services.map((service) => [
        service.name,
        new LogWriter(service, logFiles(service.name), { db, zone: rules.zone, logger }),
      ]),
  );
  const events = new Events({ db, services, rules, clock, logger });
  const agents = new Agents({ ...options, db, services, homes, rules, confirmActive: () => term.confirm() });
  const users = new Users({
    ...options,
    db,
    onWrongPassword: () => void tellAll(services.slice(0, 1), { kind: 'sign-in-refused' }),
  });
  const secrets = new Secrets(options.keyFile);
  const core: Manager = {
    db,
    services,
    logWriters,
    rules,
    disks,
    mail,
    outputDir,
    clock,
    logger,
    historyDays: options.historyDays,
    dispatchOf: (attemptId) => agents.placer.dispatches.tickets.get(attemptId),
  };
  const base = { ...core, events, agents, homes, users, secrets };
  const actions = new Actions(base);
  const troubles = new Troubles(base);
  const eventRoutes = new EventRoutes({
    findPeer,
    hostName: rules.hostName,
    ownNames: () => [...(options.ownNames ?? []), ...homes.machines],
    directory: () => agents.directory.current,
    localAgents: options.localAgents,
  });
  const heartbeat = new Heartbeat({ ...base, actions, troubles });
  const remoteWorkers = services.map(
    (service) =>
      new RemoteWorker(service, {
        ...options,
        findPeer,
        events,
        routes: eventRoutes,
        hostName: rules.hostName,
      }),
  );
  const traps = new TrapGateway(options.snmp, { events, zone: rules.zone, clock, logger });
  const housekeeper = new Housekeeper({
    ...options,
    db,
    onOutputsDeleted: (attemptIds) => discardElsewhere({ agents, homes }, attemptIds),
  });
  for (const service of services) {
    service.onCommit(({ runs, queuedJobs }, batch) => {
      if ([...(batch?.runs ?? [])].some((execId) => !runs.has(execId))) housekeeper.deleteOutputs();
      if ([...(batch?.queuedJobs ?? [])].some((key) => !queuedJobs.has(key))) housekeeper.deleteOutputs();
      for (const effect of batch?.effects ?? []) {
        if (effect.kind === 'send') services.find(({ name }) => name === effect.service)?.collectMail();
      }
    });
  }

  const operations = Object.values(OPERATIONS);
  const api = await createHttpServer(
    { ...base, actions, troubles, heartbeat, eventRoutes, traps, findPeer, operations },
    options.consoleDir,
  );
  const stopWatchingClock = watchForSetBack(clock, () => {
    logger.warn({}, 'the system clock was set back');
    // Should this fail, the next takeover does the same.
    void tellAll(services, { kind: 'clock-set-back' });
  });

  // Each duty may rely on those before it. What can refuse to start comes before any service starts a run.
  const stop = await startDuties([
    { start: () => encryptStored(base) },
    ...[...logWriters.values()].map((writer) => ({
      start: () => writer.start(),
      stop: () => writer.stop(!term.replaced.aborted),
    })),
    events,
    traps,
    agents,
    runServices(core, term, mode, options.startedBy),
    ...remoteWorkers,
    actions,
    troubles,
    heartbeat,
    housekeeper,
    new CalendarWatch(core),
    { stop: stopWatchingClock },
    { stop: () => api.close() },
  ]);
  return { api, stop };
}

function runServices({ services, logWriters }: Manager, term: Term, mode: StartMode, user = 'manager'): Duty {
  return {
    async start() {
      const audit = { user, operation: 'services/start', details: { mode } };
      const input = startInput(mode);
      for (const service of services) {
        await service.open(input && { input, audit });
        await tellAll([service], { kind: 'manager-began' });
        await logWriters.get(service.name)?.flush();
      }
      for (const service of services) service.collectMail();
    },
    async stop() {
      if (!term.replaced.aborted) await tellAll(services, { kind: 'manager-ended' });
      await Promise.all(services.map((service) => service.close()));
    },
  };
}

function startInput(mode: StartMode): Input | undefined {
  if (mode === 'hot') return undefined;
  return mode === 'disaster'
    ? { kind: 'start-service', mode: 'warm', suppressed: true }
    : { kind: 'start-service', mode };
}

/** Gives the services news that nothing waits on. A service that cannot take it has said why in the manager's log. */
async function tellAll(services: readonly SchedulerService[], input: Input): Promise<void> {
  await Promise.allSettled(services.map((service) => service.apply(() => input)));
}
