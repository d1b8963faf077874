/**
 * Decides where each dispatch runs, for all scheduler services of the manager.
 *
 * It works at the end of a service's turn, so a placement shares the commit of the step that made
 * the dispatch or freed the slot, and is durable before any host is told. What it keeps in
 * memory is rebuilt from the dispatches whenever a service is loaded.
 */
import { type AttemptId, type Clock, LOCAL_AGENT, type Message } from '@yakan/core-model';
import type { Outcome } from '@yakan/protocol/agent/protocol.ts';
import type { Dispatch, Input, Placement, ServiceState } from '@yakan/scheduler';
import type { SchedulerService } from '../../loop/scheduler-service.ts';
import type { Turn } from '../../loop/turn.ts';
import { findAgent, isRevoked } from '../directory/records.ts';
import { type HomeIds, hostOfPlacement } from '../hosts/home-hosts.ts';
import { forgottenHost, hasWaitedOut, isGoneForGood, revokedHost, silentHost } from '../rules/host-waits.ts';
import { RESTRICTIONS } from '../rules/restrictions.ts';
import { type Line, OpenDispatches } from './open-dispatches.ts';
import { type Move, type PlacementState, routerFor, type Routers, type Seat, type Ticket } from './router.ts';

export interface PlacerOptions {
  readonly services: readonly SchedulerService[];
  readonly routers: Routers;
  readonly homes: HomeIds;
  readonly clock: Clock;
  readonly placementState: () => PlacementState;
  /** Takes back a placed attempt if it is certain that no host has heard of it. */
  readonly withdraw: (attemptId: AttemptId) => boolean;
}

/** A move holds only for the state in which it was worked out. */
type PlannedMove = Move & { readonly line: Line; readonly state: PlacementState };

export class Placer {
  readonly dispatches: OpenDispatches;
  /** The services whose placed attempts are to be checked for lost hosts. */
  private readonly toReview = new Set<string>();

  constructor(private readonly options: PlacerOptions) {
    this.dispatches = new OpenDispatches((to) => `${to.kind} ${routerFor(options.routers, to).line(to)}`);
    for (const service of options.services) {
      service.addHook({ loaded: (state) => this.reload(state), beforeCommit: (turn) => this.settle(turn) });
    }
  }

  /** Something outside the engine has changed, which may let a waiting dispatch go. */
  reconsider(): void {
    if (this.dispatches.lines.size > 0) for (const service of this.options.services) service.nudge();
  }

  /** Time has passed or the directory has changed, which may also mean that a host is lost. */
  review(): void {
    if (this.dispatches.tickets.size === 0) return;
    for (const service of this.options.services) {
      this.toReview.add(service.name);
      service.nudge();
    }
  }

  private reload({ name, dispatches }: ServiceState): void {
    for (const [attemptId, { service }] of this.dispatches.tickets)
      if (service === name) this.dispatches.remove(attemptId);
    const now = this.options.clock.now();
    for (const dispatch of [...dispatches.values()].sort((a, b) => a.serial - b.serial))
      this.dispatches.record(name, dispatch, now);
  }

  private async settle(turn: Turn): Promise<void> {
    await this.takeIn(turn);
    if (this.toReview.delete(turn.batch.state.name)) await this.giveUpOnLostHosts(turn);
    // An end may start other jobs, or free what another line waits for, so all are looked at again.
    while (await this.serveLines(turn));
  }

  /** Brings the open dispatches up to the latest step, and ends what is refused or was killed before any host heard of it. */
  private async takeIn(turn: Turn): Promise<void> {
    const { batch } = turn;
    for (let fresh; (fresh = batch.takeFreshDispatches()).length > 0;) {
      for (const attemptId of fresh) {
        const dispatch = batch.state.dispatches.get(attemptId);
        const outcome = dispatch && this.endWithoutHost(dispatch);
        if (dispatch && !outcome)
          this.dispatches.record(batch.state.name, dispatch, this.options.clock.now());
        else this.dispatches.remove(attemptId);
        if (outcome) await turn.stepUnasked(this.ending(attemptId, outcome), dispatch.execId);
      }
    }
  }

  private endWithoutHost({ attemptId, destination, placement, kill }: Dispatch): Outcome | undefined {
    if (destination.kind === 'peer') return undefined;
    if (kill) return !placement || this.options.withdraw(attemptId) ? { kind: 'killed' } : undefined;
    if (placement || this.dispatches.tickets.has(attemptId)) return undefined;
    const reason = routerFor(this.options.routers, destination).refusal(
      destination,
      this.options.placementState(),
    );
    return reason && { kind: 'failed', reason };
  }

  /**
   * Makes the moves that are possible, the oldest ticket's first. Says whether it ended a job. A move may
   * spoil those of other lines, but each is looked at again only when its turn comes: there may be thousands.
   */
  private async serveLines(turn: Turn): Promise<boolean> {
    if (this.dispatches.lines.size === 0) return false;
    let state = this.options.placementState();
    let moves = this.movesOf([...this.dispatches.lines.values()], state);
    let ended = false;
    for (;;) {
      const planned = moves.pop();
      if (!planned) return ended;
      if (planned.state === state && planned.ticket.service !== turn.batch.state.name) {
        // Only the job's own service can record the move, and that one then finds the moves that were put off here.
        this.options.services.find(({ name }) => name === planned.ticket.service)?.nudge();
        const lines = moves.map(({ line }) => line);
        moves = this.movesOf(lines, state).filter((other) => !competes(other, planned));
        continue;
      }
      if (planned.state === state) {
        await this.make(planned, state, turn);
        ended ||= planned.kind === 'fail';
        state = this.options.placementState();
      }
      for (const next of this.movesOf([planned.line], state))
        moves.splice(moves.findLastIndex(({ ticket }) => ticket.order > next.ticket.order) + 1, 0, next);
    }
  }

  /** The next move of each line that has one, the oldest ticket's last. */
  private movesOf(lines: readonly Line[], state: PlacementState): PlannedMove[] {
    const moves = lines.flatMap((line) => {
      const { destination, tickets } = line;
      const move = routerFor(this.options.routers, destination).next(destination, tickets.values(), state);
      return move ? [{ line, state, ...move }] : [];
    });
    return moves.sort((a, b) => b.ticket.order - a.ticket.order);
  }

  private async make(move: Move, { directory, now }: PlacementState, turn: Turn): Promise<void> {
    const { service, dispatch } = move.ticket;
    const { attemptId, execId } = dispatch;
    const placementOn = (seat: Seat): Placement => ({
      ...seat,
      spoolChanges: directory.hosts.get(seat.host)?.spoolChanges,
      home: seat.host === LOCAL_AGENT ? this.options.homes.ownId : undefined,
    });
    if (move.kind === 'fail') {
      await turn.stepUnasked(this.ending(attemptId, { kind: 'failed', reason: move.reason }), execId);
    } else if (move.kind === 'spread') {
      const placements = move.over.map((seat) => placementOn({ ...seat, broadcast: attemptId }));
      this.dispatches.record(service, { ...dispatch, placement: placements[0] }, now);
      await turn.stepUnasked({ kind: 'spread', attemptId, placements }, execId);
    } else {
      const placement = placementOn(move.on);
      // Another service may take its turn during the step, and must find the slot taken.
      this.dispatches.record(service, { ...dispatch, placement }, now);
      await turn.stepUnasked({ kind: 'place', attemptId, placement }, execId);
    }
    await this.takeIn(turn);
  }

  private async giveUpOnLostHosts(turn: Turn): Promise<void> {
    for (const ticket of this.dispatches.tickets.values()) {
      if (ticket.service !== turn.batch.state.name) continue;
      const state = this.options.placementState();
      const forgotten = whyForgotten(ticket, state);
      const reason = forgotten ?? whyLost(ticket, state, this.options.homes);
      if (!reason) continue;
      const { attemptId, execId } = ticket.dispatch;
      let input: Input = { kind: 'abandon', attemptId, reason };
      if (this.options.withdraw(attemptId)) input = this.ending(attemptId, { kind: 'failed', reason });
      else if (forgotten) input = this.ending(attemptId, { kind: 'lost', reason });
      await turn.stepUnasked(input, execId);
      await this.takeIn(turn);
    }
  }

  private ending(attemptId: AttemptId, outcome: Outcome): Input {
    return {
      kind: 'report',
      report: { kind: 'ended', attemptId, endedAt: this.options.clock.now(), outcome },
    };
  }
}

function competes(a: Move, b: Move): boolean {
  return a.kind === 'place' && b.kind === 'place' && a.on.agent === b.on.agent;
}

/** Such a host can never come back to be told, so its attempts are closed for good. */
function whyForgotten(
  { dispatch: { destination, placement, abandoned } }: Ticket,
  { directory, now }: PlacementState,
): Message | undefined {
  if (!placement || placement.host === LOCAL_AGENT) return undefined;
  const host = directory.hosts.get(placement.host);
  if (abandoned && isGoneForGood(host?.revokedAt, now)) return revokedHost(placement.host);
  return destination.kind === 'flexible' && !host ? forgottenHost(placement.host) : undefined;
}

function whyLost({ dispatch, since }: Ticket, state: PlacementState, homes: HomeIds): Message | undefined {
  const { placement, started, abandoned, kill } = dispatch;
  if (!placement || abandoned) return undefined;
  const [host, agent] = [hostOfPlacement(placement, homes), placement.agent];
  if (host === LOCAL_AGENT) return undefined;
  if (isRevoked(state.directory, host)) return revokedHost(host);
  // An operator holds an agent in order to take its host down.
  const restriction = findAgent(state.directory, agent)?.restriction ?? 'effective';
  if (!started && !kill && !RESTRICTIONS[restriction].sends) return undefined;
  const phase = started || placement.slurm ? 'running' : 'queued';
  return hasWaitedOut(phase, since, state.silentSince(host) ?? state.now, state.now)
    ? silentHost(host, phase)
    : undefined;
}
