import { type AttemptId, type Clock, type DiskSpace, type Instant, YakanError } from '@yakan/core-model';
import {
  type KeptOutputAnswer,
  type KeptOutputOrder,
  type Lane,
  POLL_HOLD_MS,
  type PollRequest,
  type PollResponse,
  type Report,
  type ReportResponse,
  sameLanes,
  type Task,
} from '@yakan/protocol/agent/protocol.ts';
import type { BlindWatch } from '@yakan/protocol/agent/watches.ts';
import type { Dispatch } from '@yakan/scheduler';
import type { SchedulerService } from '../../loop/scheduler-service.ts';
import type { AgentDirectory } from '../directory/agent-directory.ts';
import { notAccepted, noteSpool } from '../directory/edit-hosts.ts';
import { isWatchFull } from './full-watch.ts';
import { type HomeIds, hostOfPlacement, isHomeHost } from './home-hosts.ts';
import { HostOrders, type Order } from './host-orders.ts';
import { HostPrechecks } from './host-prechecks.ts';
import { HostQuestions } from './host-questions.ts';
import { Presence } from './presence.ts';

/** The beat divides `POLL_HOLD_MS`. */
const POLL_BEAT_MS = 5000;

export interface HostConnectionsOptions {
  readonly services: readonly SchedulerService[];
  readonly directory: AgentDirectory;
  readonly homes: HomeIds;
  readonly clock: Clock;
  /** How many jobs of an execution agent may run now. */
  readonly laneLimit: (agent: string) => number;
  readonly onConnected: () => void;
  /** Fails unless the database says that this is still the active manager. */
  readonly confirmActive: () => Promise<void>;
}

/** Who is asking. The local agent's token is not in the directory. */
export interface CallingHost {
  readonly host: string;
  readonly credentialHash?: string;
}

/** The manager's side of the agent protocol. It knows only committed placements, so nothing starts before its commit. */
export class HostConnections {
  readonly prechecks = new HostPrechecks((host) => this.hostNamed(host).work.wake());
  readonly keptOutputs = new HostQuestions<Omit<KeptOutputOrder, 'id'>, KeptOutputAnswer>((host) =>
    this.hostNamed(host).work.wake(),
  );
  private readonly open = new Map<AttemptId, Order>();
  private readonly hosts = new Map<string, { readonly work: HostOrders; readonly presence: Presence }>();

  constructor(private readonly options: HostConnectionsOptions) {
    for (const service of options.services) {
      service.onCommit(({ dispatches }, batch) => {
        const changed = batch?.dispatches ?? [...this.attemptsOf(service), ...bySerial(dispatches)];
        const withNews = new Set<HostOrders | undefined>();
        for (const attemptId of changed) {
          const dispatch = dispatches.get(attemptId);
          if (dispatch) withNews.add(this.note(service, dispatch, batch === undefined));
          else this.drop(attemptId);
        }
        for (const work of withNews) work?.wake();
      });
    }
  }

  get runningJobs(): number {
    return [...this.open.values()].filter(({ dispatch }) => dispatch.started && !dispatch.abandoned).length;
  }

  isConnected(host: string): boolean {
    return this.hosts.get(host)?.presence.isConnected ?? false;
  }

  lastHeardAt(host: string): Instant | undefined {
    return this.isConnected(host) ? this.options.clock.now() : this.hosts.get(host)?.presence.lastHeardAt;
  }

  clockAheadMs(host: string): number | undefined {
    return this.hosts.get(host)?.presence.clockAheadMs;
  }

  /** Nothing if it has not been heard since the manager started. */
  disksOf(host: string): readonly DiskSpace[] | undefined {
    return this.hosts.get(host)?.presence.disks;
  }

  /** By host, of those that have been heard since the manager started. */
  *blindWatches(): Iterable<[string, readonly BlindWatch[]]> {
    for (const [host, { presence }] of this.hosts) if (presence.blind) yield [host, presence.blind];
  }

  orderOn(host: string, attemptId: AttemptId): Order | undefined {
    return this.isOpenOn(host, attemptId) ? this.open.get(attemptId) : undefined;
  }

  isOpenOn(host: string, attemptId: AttemptId): boolean {
    return this.open.get(attemptId)?.host === host;
  }

  /** What an attempt is doing, unless it has ended or been given up on. */
  openTask(attemptId: AttemptId): Task | undefined {
    const dispatch = this.open.get(attemptId)?.dispatch;
    return dispatch?.abandoned ? undefined : dispatch?.task;
  }

  /** The task of an attempt that is open on this host, unless it is to be killed. */
  wantedTask(host: string, attemptId: AttemptId): Task | undefined {
    const order = this.open.get(attemptId);
    return order?.host === host && !order.dispatch.kill ? order.dispatch.task : undefined;
  }

  /** Takes back an attempt that was never handed over. Says whether it was such a one. */
  withdraw(attemptId: AttemptId): boolean {
    const order = this.open.get(attemptId);
    if (!order || order.givenAt !== undefined) return false;
    this.drop(attemptId);
    return true;
  }

  /** Limits or credentials may have changed: those of any host, or of these and of the agents whose jobs others have. */
  wake(changed?: ReadonlySet<string>): void {
    const known = this.options.directory.current.hosts;
    for (const [name, { work }] of this.hosts) {
      if (!changed || changed.has(name) || isHomeHost(name) || work.orders.size > 0) work.wake();
      // The members of a pool come and go for ever.
      if (!isHomeHost(name) && !known.has(name) && work.orders.size === 0) this.hosts.delete(name);
    }
  }

  async poll(caller: CallingHost, request: PollRequest, signal: AbortSignal): Promise<PollResponse> {
    const { host } = caller;
    const { work, presence } = this.hostNamed(host);
    const wasConnected = presence.isConnected;
    const { identity } = request;
    if (!isHomeHost(host) && (!identity || (wasConnected && presence.process !== identity.process)))
      throw anotherProcess(host);
    presence.process = identity?.process;
    presence.clockAheadMs = request.sentAt && request.sentAt - this.options.clock.now();
    presence.disks = request.disks ?? [];
    presence.blind = request.blind ?? [];
    return presence.during(async () => {
      if (identity && !isHomeHost(host)) await this.checkSpool(host, identity.spool);
      if (!wasConnected) this.options.onConnected();
      return this.awaitNews(caller, work, request, signal);
    }, signal);
  }

  /** Resolves once all are committed. A report of an attempt that is not open on this host is a repeat, or not its to make. */
  async report(host: string, reports: readonly Report[]): Promise<ReportResponse> {
    const commits = reports.flatMap((report) => {
      const order = this.open.get(report.attemptId);
      return order?.host === host ? order.service.apply(() => ({ kind: 'report', report })) : [];
    });
    await Promise.all(commits);
    // A commit is fenced. But what this manager does not know, one that has replaced it may be waiting for.
    if (commits.length < reports.length) await this.options.confirmActive();
    const fired = new Set(reports.flatMap(({ kind, attemptId }) => (kind === 'fired' ? attemptId : [])));
    const orders = [...fired].flatMap((attemptId) => this.orderOn(host, attemptId) ?? []);
    const full = orders.map(({ service, dispatch }) =>
      service.read((view) => (isWatchFull(view, dispatch) ? dispatch.attemptId : [])),
    );
    return { full: (await Promise.all(full)).flat() };
  }

  private async checkSpool(host: string, spool: string): Promise<void> {
    const { directory } = this.options;
    if (directory.current.hosts.get(host)?.spool === spool) return;
    const audit = { user: host, operation: 'hosts/new-spool', details: { host } };
    await directory.change(audit, (current) => noteSpool(current, host, spool));
  }

  private awaitNews(
    caller: CallingHost,
    work: HostOrders,
    request: PollRequest,
    signal: AbortSignal,
  ): Promise<PollResponse> {
    return new Promise((resolve, reject) => {
      const finish = (): void => {
        work.polls.delete(look);
        clearTimeout(timeout);
        signal.removeEventListener('abort', giveUp);
      };
      const answer = (response: PollResponse): void => {
        finish();
        resolve(response);
      };
      const look = (): void => {
        const record = this.options.directory.current.hosts.get(caller.host);
        if (record?.credentialHash !== caller.credentialHash) {
          finish();
          return reject(notAccepted());
        }
        const lanes = this.lanesOf(caller.host, work);
        const news = work.handOver(request, record?.spoolChanges ?? 0);
        const prechecks = this.prechecks.handOver(caller.host);
        const keptOutputs = this.keptOutputs.handOver(caller.host);
        if (
          prechecks ||
          keptOutputs ||
          news.assignments.length + news.kill.length > 0 ||
          !sameLanes(request.lanes, lanes)
        )
          answer({ ...news, lanes, prechecks, keptOutputs });
      };
      const giveUp = (): void => answer({ lanes: request.lanes ?? [], seats: [], assignments: [], kill: [] });
      const timeout = setTimeout(giveUp, holdMs());
      signal.addEventListener('abort', giveUp);
      work.polls.add(look);
      if (signal.aborted) giveUp();
      else look();
    });
  }

  private lanesOf(host: string, work: HostOrders): Lane[] {
    const agents = new Set([...this.options.directory.agentsOn(host), ...work.agents()]);
    return [...agents].sort().map((agent) => ({ agent, maxJobs: this.options.laneLimit(agent) }));
  }

  /** Gives the host's orders if it has to be told. What was loaded may have been handed over by an earlier manager. */
  private note(service: SchedulerService, dispatch: Dispatch, loaded: boolean): HostOrders | undefined {
    if (!dispatch.placement) return undefined;
    const { agent, spoolChanges = 0 } = dispatch.placement;
    const host = hostOfPlacement(dispatch.placement, this.options.homes);
    const { work } = this.hostNamed(host);
    const known = this.open.get(dispatch.attemptId);
    const isNews = !known || known.dispatch.kill !== dispatch.kill;
    const order = known ?? { service, host, agent, dispatch, givenAt: loaded ? spoolChanges : undefined };
    order.dispatch = dispatch;
    this.open.set(dispatch.attemptId, order);
    work.orders.set(dispatch.attemptId, order);
    return isNews ? work : undefined;
  }

  private drop(attemptId: AttemptId): void {
    const order = this.open.get(attemptId);
    if (order) this.hostNamed(order.host).work.orders.delete(attemptId);
    this.open.delete(attemptId);
  }

  private hostNamed(name: string): { readonly work: HostOrders; readonly presence: Presence } {
    const host = this.hosts.get(name) ?? {
      work: new HostOrders(),
      presence: new Presence(this.options.clock),
    };
    this.hosts.set(name, host);
    return host;
  }

  private attemptsOf(service: SchedulerService): AttemptId[] {
    return [...this.open].flatMap(([attemptId, order]) => (order.service === service ? [attemptId] : []));
  }
}

/** Idle polls end on a common beat. They then come back together, and share one wake-up and one round trip to the database. */
function holdMs(): number {
  return POLL_HOLD_MS - (performance.now() % POLL_BEAT_MS);
}

function bySerial(dispatches: ReadonlyMap<AttemptId, Dispatch>): AttemptId[] {
  return [...dispatches.values()].sort((a, b) => a.serial - b.serial).map(({ attemptId }) => attemptId);
}

function anotherProcess(host: string): YakanError {
  return new YakanError('wrong-state', {
    en: `Another process is connected as the host "${host}". Each agent needs a token of its own.`,
    ja: `別のプロセスがホスト "${host}" として接続しています。エージェントごとに別のトークンが必要です。`,
  });
}
