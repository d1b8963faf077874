import { YakanError } from '@yakan/core-model';
import { type Call, managerOperation } from '../../operation/operation.ts';
import type { WithAgents } from '../agents.ts';
import { addAgent, addGroup, changeAgent, changeGroup, deleteAgent } from '../directory/edit-agents.ts';
import type { Directory } from '../directory/records.ts';
import { jobCounts } from './job-counts.ts';
import {
  agentKind,
  agentName,
  agentSettings,
  auditOf,
  groupSettings,
  hostMeant,
  members,
} from './request-parts.ts';

function edit(
  call: Call<WithAgents>,
  request: object,
  change: (directory: Directory) => Directory,
): Promise<void> {
  return call.manager.agents.directory.change(auditOf(call, request), change);
}

/** Adds an execution agent. */
export const addExecutionAgent = managerOperation(
  { name: 'agents/add', need: 'jpq-administer' },
  agentSettings,
  (call: Call<WithAgents>, request) => {
    const host = hostMeant(call, request.host ?? request.name);
    return edit(call, request, (directory) => addAgent(directory, { ...request, host }));
  },
);

/** Changes an execution agent. */
export const changeExecutionAgent = managerOperation(
  { name: 'agents/change', need: 'jpq-administer' },
  agentSettings,
  (call: Call<WithAgents>, request) => {
    const host = request.host && hostMeant(call, request.host);
    return edit(call, request, (directory) => changeAgent(directory, { ...request, host }));
  },
);

/** Adds an execution agent group. */
export const addAgentGroup = managerOperation(
  { name: 'agents/add-group', need: 'jpq-administer' },
  { ...groupSettings, members },
  (call: Call<WithAgents>, request) => edit(call, request, (directory) => addGroup(directory, request)),
);

/** Changes an execution agent group and its members. */
export const changeAgentGroup = managerOperation(
  { name: 'agents/change-group', need: 'jpq-administer' },
  { ...groupSettings, add: members, reprioritize: members, remove: agentName.array().optional() },
  (call: Call<WithAgents>, request) => edit(call, request, (directory) => changeGroup(directory, request)),
);

/** Deletes an execution agent or a group that has no jobs. */
export const deleteAgentOrGroup = managerOperation(
  { name: 'agents/delete', need: 'jpq-administer' },
  { kind: agentKind, name: agentName },
  (call: Call<WithAgents>, request) =>
    edit(call, request, (directory) => {
      const { kind, name } = request;
      const without = deleteAgent(directory, kind, name);
      const { queued, running } = jobCounts(call.manager.agents, 'agent')(name);
      if (queued + running === 0) return without;
      throw new YakanError(
        'wrong-state',
        {
          en: `"${name}" still has jobs: ${queued} queued and ${running} running.`,
          ja: `"${name}" にはジョブが残っています（キューイング ${queued} 件、実行中 ${running} 件）。`,
        },
        {
          en: 'Stop it from accepting more (ajsagtalt -t i), and wait for them or kill them.',
          ja: 'ajsagtalt -t i で受付を止め、ジョブの終了を待つか強制終了してください。',
        },
      );
    }),
);
