import type { Message } from '@yakan/core-model';
import { type QueueDestination, whyNoQueue } from '@yakan/scheduler';
import { isRevoked, type Queue } from '../directory/records.ts';
import { agentRouter, memberRefusal, nextAmong, type AgentSet, routeToAgent } from './agent-router.ts';
import type { Move, Router, Scene, Ticket } from './router.ts';

type QueueTicket = Ticket<QueueDestination>;

/** Jobs wait here until their queue, their resource and one of the queue's agents all have room. */
export function queueRouter(hostName: string): Router<QueueDestination> {
  return {
    line: ({ name, ofAgent }) => `${ofAgent ? 'agent' : 'queue'} ${name}`,

    refusal({ name, ofAgent, host }, scene) {
      if (ofAgent) return agentRouter.refusal({ kind: 'agent', name }, scene);
      const fault = whyNoQueue({ name, host }, hostName);
      if (fault) return fault;
      const queue = scene.directory.queues.get(name);
      return queue ? whyNotAccepted(queue, scene) : notDefined(name);
    },

    next({ name, ofAgent }, line, scene) {
      const queue = ofAgent ? undefined : scene.directory.queues.get(name);
      if (queue?.exit === 'closed' || (queue?.maxRunning ?? Infinity) <= scene.queues.of(name).placed)
        return undefined;
      const ticket = firstReady(line, scene);
      if (!ticket) return undefined;
      if (ofAgent) return routeToAgent(name, ticket, scene);
      return queue ? nextInQueue(queue, ticket, scene) : { kind: 'fail', ticket, reason: notDefined(name) };
    },
  };
}

function whyNotAccepted(queue: Queue, scene: Scene): Message | undefined {
  const { name, maxJobs } = queue;
  if (queue.entrance === 'closed') {
    return {
      en: `the entrance of the queue "${name}" is closed`,
      ja: `キュー "${name}" の受付口は閉じています`,
    };
  }
  if (scene.queues.of(name).jobs >= maxJobs) {
    return {
      en: `the queue "${name}" is full: its limit is ${maxJobs}`,
      ja: `キュー "${name}" のジョブ数が上限（${maxJobs} 件）に達しています`,
    };
  }
  return memberRefusal(agentsOf(queue), scene.directory);
}

/** The highest priority, then the oldest. A job that waits for a resource holds up no other. */
function firstReady(line: Iterable<QueueTicket>, scene: Scene): QueueTicket | undefined {
  let first: QueueTicket | undefined;
  for (const ticket of line) {
    if ((!first || goesBefore(ticket, first)) && isFree(ticket.dispatch.destination.resource, scene))
      first = ticket;
  }
  return first;
}

function goesBefore(a: QueueTicket, b: QueueTicket): boolean {
  const [own, other] = [a.dispatch.destination, b.dispatch.destination];
  return (other.priority - own.priority || own.queuedAt - other.queuedAt || a.order - b.order) < 0;
}

/** A job on a lost host keeps its resource until the host reports its end, or is revoked. */
function isFree(resource: string | undefined, { queues, directory }: Scene): boolean {
  if (resource === undefined) return true;
  return queues
    .holdersOf(resource)
    .every(({ abandoned, placement }) => abandoned && placement && isRevoked(directory, placement.host));
}

function nextInQueue(queue: Queue, ticket: Ticket, scene: Scene): Move | undefined {
  const { slurm } = queue;
  if (!slurm) return nextAmong(agentsOf(queue), ticket, scene);
  // The agent only submits the job, which takes none of its slots.
  const move = nextAmong(agentsOf(queue), ticket, { ...scene, jobsOn: () => 0, maxJobs: () => 1 });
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
