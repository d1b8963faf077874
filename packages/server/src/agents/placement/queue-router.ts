import type { Message } from '@yakan/core-model';
import { type QueueDestination, whyNoQueue } from '@yakan/scheduler';
import { isRevoked, type Queue } from '../directory/records.ts';
import { agentRouter, type AgentSet, memberRefusal, nextAmong, routeToAgent } from './agent-router.ts';
import type { Move, PlacementState, Router, Ticket } from './router.ts';

type QueueTicket = Ticket<QueueDestination>;

/** Jobs wait here until their queue, their resource and one of the queue's agents all have room. */
export function queueRouter(hostName: string): Router<QueueDestination> {
  return {
    line: ({ name, ofAgent }) => `${ofAgent ? 'agent' : 'queue'} ${name}`,

    refusal({ name, ofAgent, host }, state) {
      if (ofAgent) return agentRouter.refusal({ kind: 'agent', name }, state);
      const fault = whyNoQueue({ name, host }, hostName);
      if (fault) return fault;
      const queue = state.directory.queues.get(name);
      return queue ? whyNotAccepted(queue, state) : notDefined(name);
    },

    next({ name, ofAgent }, line, state) {
      const queue = ofAgent ? undefined : state.directory.queues.get(name);
      if (queue?.exit === 'closed' || (queue?.maxRunning ?? Infinity) <= state.queues.of(name).placed)
        return undefined;
      const ticket = firstReady(line, state);
      if (!ticket) return undefined;
      if (ofAgent) return routeToAgent(name, ticket, state);
      return queue ? nextInQueue(queue, ticket, state) : { kind: 'fail', ticket, reason: notDefined(name) };
    },
  };
}

function whyNotAccepted(queue: Queue, state: PlacementState): Message | undefined {
  const { name, maxJobs } = queue;
  if (queue.entrance === 'closed') {
    return {
      en: `the entrance of the queue "${name}" is closed`,
      ja: `キュー "${name}" の受付口は閉じています`,
    };
  }
  if (state.queues.of(name).jobs >= maxJobs) {
    return {
      en: `the queue "${name}" is full: its limit is ${maxJobs}`,
      ja: `キュー "${name}" のジョブ数が上限（${maxJobs} 件）に達しています`,
    };
  }
  return memberRefusal(agentsOf(queue), state.directory);
}

/** The highest priority, then the oldest. A job that waits for a resource holds up no other. */
function firstReady(line: Iterable<QueueTicket>, state: PlacementState): QueueTicket | undefined {
  let first: QueueTicket | undefined;
  for (const ticket of line) {
    if ((!first || goesBefore(ticket, first)) && isFree(ticket.dispatch.destination.resource, state))
      first = ticket;
  }
  return first;
}

function goesBefore(a: QueueTicket, b: QueueTicket): boolean {
  const [own, other] = [a.dispatch.destination, b.dispatch.destination];
  return (other.priority - own.priority || own.queuedAt - other.queuedAt || a.order - b.order) < 0;
}

/** A job on a lost host keeps its resource until the host reports its end, or is revoked. */
function isFree(resource: string | undefined, { queues, directory }: PlacementState): boolean {
  if (resource === undefined) return true;
  return queues
    .holdersOf(resource)
    .every(({ abandoned, placement }) => abandoned && placement && isRevoked(directory, placement.host));
}

function nextInQueue(queue: Queue, ticket: Ticket, state: PlacementState): Move | undefined {
  const { slurm } = queue;
  if (!slurm) return nextAmong(agentsOf(queue), ticket, state);
  // The agent only submits the job, which takes none of its slots.
  const move = nextAmong(agentsOf(queue), ticket, { ...state, jobsOn: () => 0, maxJobs: () => 1 });
  return move?.kind === 'place' ? { ...move, on: { ...move.on, slurm } } : move;
}

function agentsOf({ name, members }: Queue): AgentSet {
  return { members, label: { en: `the queue "${name}"`, ja: `キュー "${name}"` } };
}

function notDefined(name: string): Message {
  return {
    en: `the queue "${name}" is not defined (add it with yakan queue add, or give yakan run --local-agents)`,
    ja: `キュー "${name}" は定義されていません（yakan queue add で追加するか、yakan run に --local-agents を指定してください）`,
  };
}
