import { formatInstant, type Message, type Status, type UnitPath } from '@yakan/core-model';
import type { Dispatch, ExecId, QueuedJob, ServiceView } from '@yakan/scheduler';
import { servicesFor } from '../access/guarded-service.ts';
import { NO_GROUP } from '../access/rights.ts';
import { visibilityOf } from '../access/visibility.ts';
import type { WithAgents } from '../agents/agents.ts';
import { requireAgent } from '../agents/directory/edit-agents.ts';
import { type AgentGroup, type ExecutionAgent, findAgent } from '../agents/directory/records.ts';
import { agentName } from '../agents/operations/request-parts.ts';
import { membersFor, namedAgent } from '../agents/placement/candidates.ts';
import type { PlacementState, Ticket } from '../agents/placement/router.ts';
import { RESTRICTIONS } from '../agents/rules/restrictions.ts';
import { type Call, managerOperation } from '../operation/operation.ts';
import { agentMeant } from './find-jobs.ts';
import { statusOf } from './jobs.ts';

export interface AgentJob {
  readonly attemptId: string;
  readonly jobNumber: number;
  /** A submit job's name, or a unit's full name. */
  readonly name: string;
  /** `null` for a submit job. */
  readonly unit: { readonly service: string; readonly path: UnitPath; readonly execId: ExecId } | null;
  readonly status: Status;
  /** The group or named queue in which it waits. */
  readonly via: string | null;
  readonly submittedAt: string;
  /** What the agent or group has to do with its waiting. */
  readonly reason: Message | null;
}

/** The jobs that run on an execution agent or wait for it, oldest first. For a group, those that name it. */
export const listAgentJobs = managerOperation(
  { name: 'agents/jobs', need: 'jpq-use' },
  { name: agentName },
  async (call: Call<WithAgents>, { name }) => {
    const { agents } = call.manager;
    const state = agents.placementState();
    const meant = agentMeant(call, name);
    const agent = findAgent(state.directory, meant) ?? requireAgent(state.directory, 'agent', meant);
    const tickets = [...agents.placer.dispatches.tickets.values()].filter(({ dispatch }) =>
      concerns(dispatch, agent, state),
    );
    const found = await Promise.all(
      servicesFor(call).map((service) =>
        service.read((view) => {
          const queued = new Map(view.queuedJobs.values().map((job) => [job.attemptId, job]));
          return tickets
            .filter((ticket) => ticket.service === view.name)
            .flatMap((ticket) =>
              listed(call, view, ticket, queued.get(ticket.dispatch.attemptId)).map((job) => ({
                ticket,
                job,
              })),
            );
        }),
      ),
    );
    const jobs = found
      .flat()
      .sort((a, b) => a.ticket.order - b.ticket.order)
      .map(({ ticket: { dispatch }, job }): AgentJob => {
        const { destination, placement } = dispatch;
        const via =
          !placement && 'name' in destination && namedAgent(destination) !== agent.name
            ? destination.name
            : null;
        return { ...job, via, reason: job.status === 'queuing' ? whyKept(agent, state) : null };
      });
    return { jobs };
  },
).paged({ jobs: ({ attemptId }) => attemptId });

function concerns(
  { placement, destination, abandoned }: Dispatch,
  { name }: ExecutionAgent | AgentGroup,
  { directory }: PlacementState,
): boolean {
  if (abandoned) return false;
  if (namedAgent(destination) === name) return true;
  return placement
    ? placement.agent === name
    : membersFor(destination, directory).some(({ agent }) => agent === name);
}

/** Nothing for a job that the caller may not see, or that has just ended. */
function listed(
  { rights, user }: Call,
  view: ServiceView,
  { dispatch: { attemptId, execId, path, started } }: Ticket,
  queued: QueuedJob | undefined,
): Omit<AgentJob, 'via' | 'reason'>[] {
  const { zone } = view.rules;
  if (queued && !queued.unit) {
    const { number, name, owner, destination } = queued;
    if (owner !== user && !rights.holds('jpq-operate', NO_GROUP)) return [];
    const submittedAt = formatInstant(destination.queuedAt, zone);
    return [{ attemptId, jobNumber: number, name, unit: null, status: statusOf(queued), submittedAt }];
  }
  if (!view.runs.get(execId) || !rights.holds('view', NO_GROUP) || !visibilityOf(view).sees(path)) return [];
  const attempt = view.unit({ execId, path }).attempts?.find(({ id }) => id === attemptId);
  if (!attempt) return [];
  return [
    {
      attemptId,
      jobNumber: attempt.jobNumber,
      name: path,
      unit: { service: view.name, path, execId },
      status: queued ? statusOf(queued) : started ? 'running' : 'queuing',
      submittedAt: formatInstant(attempt.submittedAt, zone),
    },
  ];
}

function whyKept(agent: ExecutionAgent | AgentGroup, state: PlacementState): Message | null {
  const { name } = agent;
  const { sends, label } = RESTRICTIONS[agent.restriction];
  if (!sends) return { en: `${name} is ${label.en}`, ja: `${name} は${label.ja}状態です` };
  if (agent.kind === 'group') return null;
  if (state.silentSince(agent.host) !== undefined)
    return { en: `the host ${agent.host} is not connected`, ja: `ホスト ${agent.host} が接続していません` };
  const limit = state.maxJobs(agent);
  if (state.jobsOn(name) < limit) return null;
  return { en: `${name} runs at most ${limit} jobs at once`, ja: `${name} の多重度は ${limit} です` };
}
