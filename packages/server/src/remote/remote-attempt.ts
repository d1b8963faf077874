/**
 * Carries one attempt of a remote jobnet through its stages. Each is committed here before the next begins,
 * so a restarted manager goes on from where the dispatch says, and knows what it may conclude:
 *
 * - Until it is `defined`, nothing was registered. A failure is a plain `fail`.
 * - After that it may be running, so silence is waited out and ends `unknown`. The place on the peer is the
 *   attempt's own, and the peer registers there only once, however often it is asked.
 * - The place is removed only after the end is committed, so its absence is never taken for "not yet run".
 */
import {
  type Clock,
  hasEnded,
  type Logger,
  type Message,
  MINUTE_MS,
  SECOND_MS,
  statusClass,
  YakanError,
} from '@yakan/core-model';
import type { RemoteJobnetTask } from '@yakan/protocol/agent/protocol.ts';
import {
  type Dispatch,
  type ExecId,
  mirroredAttempts,
  type RemoteEnd,
  type RemoteNews,
  type RunSummary,
  type ServiceView,
} from '@yakan/scheduler';
import { requireAllowed, requirePeer } from '../access/peer-rights.ts';
import { HOST_WAIT_MINUTES } from '../agents/rules/host-waits.ts';
import type { SchedulerService } from '../loop/scheduler-service.ts';
import { toYakanError } from '../operation/errors.ts';
import { changedUnits, endOf } from './mirror.ts';
import { PeerPlace } from './peer-place.ts';
import { type FindPeer, NO_ANSWER, OWN_DATABASE, persist, type RetryPolicy } from './peer.ts';
import { definitionFor, type Place, placeOf, planFor } from './remote-definition.ts';

/** Long enough for a peer that is being restarted. */
const BRIEF: RetryPolicy = { ms: 10 * SECOND_MS, codes: NO_ANSWER };
/** A peer is waited for as long as an agent. An operator also has this long to renew a token that has run out. */
const LONG: RetryPolicy = {
  ms: HOST_WAIT_MINUTES.running * MINUTE_MS,
  codes: [...NO_ANSWER, 'not-authenticated', 'bad-setting', 'internal'],
};

export interface AttemptDependencies {
  readonly service: SchedulerService;
  readonly findPeer: FindPeer;
  readonly hostName: string;
  readonly outputDir: string;
  readonly clock: Clock;
  readonly logger: Logger;
  /** The manager is stopping, or the attempt is no longer open. */
  readonly signal: AbortSignal;
}

export class RemoteAttempt {
  private readonly place: Place;
  private readonly there: PeerPlace;
  /** Ends the wait for the peer's news. */
  private nudge = new AbortController();

  constructor(
    private readonly deps: AttemptDependencies,
    private dispatch: Dispatch,
    private readonly task: RemoteJobnetTask,
    private readonly peerName: string,
  ) {
    this.place = placeOf(deps.hostName, dispatch);
    this.there = new PeerPlace(() => requirePeer(deps.findPeer, peerName), this.place, deps.signal);
    deps.signal.addEventListener('abort', () => this.nudge.abort());
  }

  /** Told of each commit that changes the dispatch. */
  update(dispatch: Dispatch): void {
    const before = this.order;
    this.dispatch = dispatch;
    if (this.order !== before) this.nudge.abort();
  }

  async carryOut(): Promise<void> {
    if (!this.dispatch.remote?.isOver) {
      const end = await this.run().catch((error: unknown) => this.endAfter(error));
      await this.tell({ kind: 'ended', ...end });
      if (end.kept) return;
    }
    await persist(this.deps, { ...LONG, codes: NO_ANSWER }, () => this.there.remove()).catch((err: unknown) =>
      this.warn(err, 'could not clean up after a remote jobnet'),
    );
    await this.tell({ kind: 'cleaned-up' });
  }

  private get order(): 'kill' | 'interrupt' | undefined {
    return this.dispatch.kill ? 'kill' : this.dispatch.remote?.interrupt ? 'interrupt' : undefined;
  }

  private async run(): Promise<RemoteEnd> {
    if (!this.dispatch.started) {
      requireAllowed(requirePeer(this.deps.findPeer, this.peerName), this.task.user);
      const text = await this.read((view) => definitionFor(view, this.dispatch, this.place));
      await persist(this.deps, BRIEF, () => this.there.define(text));
      await this.tell({ kind: 'defined' });
    }
    const found = this.dispatch.remote?.execId ?? (await persist(this.deps, LONG, () => this.register()));
    if (typeof found !== 'string') return found;
    await this.tell({ kind: 'registered', execId: found });
    return this.follow(found);
  }

  /** Gives the run on the peer, or the end of an attempt that certainly has none. */
  private async register(): Promise<ExecId | RemoteEnd> {
    for (;;) {
      const execId = await this.there.findRun();
      if (execId !== undefined) return execId;
      if (this.order) return { status: this.order, reason: this.dispatch.kill };
      const zone = await this.there.timeZone();
      const plan = await this.read((view) => planFor(view, this.dispatch, zone)).catch(toYakanError);
      const refusal = plan instanceof YakanError ? plan : await this.there.register(plan, this.task.macros);
      if (refusal) return { status: 'fail', reason: this.about(refusal.text) };
    }
  }

  private async follow(execId: ExecId): Promise<RemoteEnd> {
    let known: { readonly version: string; readonly run: RunSummary } | undefined;
    let passedOn: typeof this.order;
    for (;;) {
      this.deps.signal.throwIfAborted();
      const { order } = this;
      const { signal } = (this.nudge = new AbortController());
      if (known && order && order !== passedOn) {
        const how = statusClass(known.run.status) === 'waiting' ? 'cancel' : order;
        if (await persist(this.deps, LONG, () => this.there.stop(execId, how))) passedOn = order;
        if (passedOn && how === 'cancel') return { status: order, reason: this.dispatch.kill };
      }
      // A retry asks to be answered at once, which proves that the peer is there.
      const news = await persist({ ...this.deps, signal }, LONG, (isRetry) =>
        this.there.watch(execId, isRetry ? undefined : known?.version, signal),
      ).catch((error: unknown) => {
        if (!signal.aborted) throw error;
      });
      if (!news) continue;
      const { run } = news;
      const units = changedUnits(run, known?.run, this.dispatch.path);
      await this.tell({ kind: 'progress', status: run.status, units });
      if (hasEnded(run.status)) return { ...endOf(run), kept: !(await this.fetchOutput(run)) };
      known = news;
    }
  }

  /** Says whether all of it is here. If not, the run stays on the peer, which has the only copy. */
  private async fetchOutput({ execId, path, units }: RunSummary): Promise<boolean> {
    const { dispatch, deps } = this;
    try {
      const outputs = await this.read((view) =>
        units.flatMap(({ path: unit }) => {
          const here = view.unit({ execId: dispatch.execId, path: dispatch.path + unit.slice(path.length) });
          return mirroredAttempts(here, dispatch.attemptId).map(({ id }, index) => ({
            from: { execId, unit, attempt: index + 1 },
            to: { outputDir: deps.outputDir, attemptId: id },
          }));
        }),
      );
      for (const { from, to } of outputs) {
        for (const stream of ['stdout', 'stderr'] as const)
          await persist(deps, BRIEF, () => this.there.copyOutput(from, to, stream));
      }
      return true;
    } catch (err) {
      this.warn(err, "could not fetch a remote jobnet's output, so it stays on the peer");
      return false;
    }
  }

  private endAfter(error: unknown): RemoteEnd {
    this.deps.signal.throwIfAborted();
    const { en, ja } = this.about(toYakanError(error).text);
    if (!this.dispatch.started) return { status: 'fail', reason: { en, ja } };
    const { jobnet } = this.place;
    const reason = { en: `${en} Look there at ${jobnet}`, ja: `${ja} 転送先の ${jobnet} を確認してください` };
    return { status: 'unknown', reason, kept: true };
  }

  private about({ en, ja }: Message): Message {
    return { en: `peer "${this.peerName}": ${en}`, ja: `ピア "${this.peerName}": ${ja}` };
  }

  private warn(err: unknown, text: string): void {
    this.deps.signal.throwIfAborted();
    this.deps.logger.warn({ err, peer: this.peerName, unit: this.place.group }, text);
  }

  private read<T>(query: (view: ServiceView) => T): Promise<T> {
    return persist(this.deps, OWN_DATABASE, () => this.deps.service.read(query));
  }

  private async tell(news: RemoteNews): Promise<void> {
    const input = { kind: 'remote-news', attemptId: this.dispatch.attemptId, news } as const;
    await persist(this.deps, OWN_DATABASE, () => this.deps.service.apply(() => input));
  }
}
