import { YakanError } from '@yakan/core-model';
import { type QueuedJob, queuedJobKey, type ServiceView } from '@yakan/scheduler';
import { NO_GROUP } from '../access/rights.ts';
import type { WithAgents } from '../agents/agents.ts';
import { findAgent } from '../agents/directory/records.ts';
import { hostMeant } from '../agents/operations/request-parts.ts';
import type { SchedulerService } from '../loop/scheduler-service.ts';
import type { Call } from '../operation/operation.ts';

interface Scope {
  readonly queue?: string;
  readonly agent?: string;
}

export interface FoundJob {
  readonly service: SchedulerService;
  readonly job: QueuedJob;
}

/** `-ah` names an execution agent, or else the manager's own host. */
export function agentMeant(call: Call<WithAgents>, name: string): string {
  return findAgent(call.manager.agents.directory.current, name) ? name : hostMeant(call, name);
}

/** The jobs of every scheduler service that the caller may see, oldest first. */
export async function findJobs(
  call: Call<WithAgents>,
  { queue, agent }: Scope,
  pick: (view: ServiceView) => readonly QueuedJob[],
): Promise<FoundJob[]> {
  const wanted = agent === undefined ? queue : agentMeant(call, agent);
  const seesAll = call.rights.holds('jpq-operate', NO_GROUP);
  const isInScope = ({ owner, destination: { name, ofAgent = false } }: QueuedJob): boolean =>
    (seesAll || owner === call.user) &&
    (wanted === undefined || (name === wanted && ofAgent === (agent !== undefined)));
  const found = await Promise.all(
    call.manager.services.map(async (service) =>
      (await service.read(pick)).filter(isInScope).map((job) => ({ service, job })),
    ),
  );
  return found
    .flat()
    .sort(({ job: a }, { job: b }) => a.destination.queuedAt - b.destination.queuedAt || a.number - b.number);
}

/** A number is in two services only after the list of services has changed, and then means the later job. */
export async function findJob(
  call: Call<WithAgents>,
  request: Scope & { readonly number: number },
): Promise<FoundJob> {
  const { number, queue = request.agent } = request;
  const found = await findJobs(call, request, (view) =>
    [view.queuedJobs.get(queuedJobKey(number)) ?? []].flat(),
  );
  const latest = found.at(-1);
  if (latest) return latest;
  throw new YakanError(
    'job-not-found',
    {
      en: `There is no submit job or QUEUE job ${number}${queue === undefined ? '' : ` in "${queue}"`}.`,
      ja: `${queue === undefined ? '' : `"${queue}" に`}ジョブ番号 ${number} のサブミットジョブ・QUEUE ジョブはありません。`,
    },
    {
      en: 'jpqjobshow and jpqendjobshow list them. For other jobs, use ajsshow and yakan logs.',
      ja: 'jpqjobshow と jpqendjobshow で一覧を表示できます。ほかのジョブには ajsshow と yakan logs を使用してください。',
    },
  );
}
