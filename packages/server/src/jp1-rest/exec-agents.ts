import { LOCAL_AGENT } from '@yakan/core-model';
import { takesSlot } from '@yakan/protocol/agent/protocol.ts';
import { z } from 'zod';
import type { ListedAgent, ListedGroup } from '../agents/operations/list.ts';
import { callOperation, parametersOf, type WebRequest } from './endpoint.ts';
import { text } from './parameters.ts';
import { webTime } from './unit-status.ts';

type Listed = ListedAgent | ListedGroup;

export function listAgentDefinitions(request: WebRequest): Promise<object> {
  return results(request, 'definitions', (each) =>
    'bands' in each ? { conExe: each.bands.map(({ from, to, maxJobs }) => `${from}-${to}=${maxJobs}`) } : {},
  );
}

export function listAgentStatuses(request: WebRequest): Promise<object> {
  const watches = new Map<string, number>();
  for (const { dispatch } of request.manager.agents.placer.dispatches.tickets.values()) {
    const { placement, task, started, abandoned } = dispatch;
    if (placement && started && !abandoned && !takesSlot(task))
      watches.set(placement.agent, (watches.get(placement.agent) ?? 0) + 1);
  }
  return results(request, 'statuses', (each) => {
    const event = watches.get(each.name) ?? 0;
    return {
      ...('bands' in each && {
        comStatus: each.connected ? 'CONNECTABLE' : 'UNCONNECTABLE',
        conExe: each.maxJobs,
      }),
      job: each.running - event,
      event,
      que: each.queued,
    };
  });
}

/** A name that no agent has gives an empty list. */
async function results(
  request: WebRequest,
  member: 'definitions' | 'statuses',
  details: (listed: Listed) => object,
): Promise<object> {
  const { mode, execAgent } = parametersOf(request, {
    mode: z.enum(['agent', 'agentGroup']),
    execAgent: text(255).optional(),
  });
  const { manager } = request;
  const { agents, groups } = await callOperation(request, 'agents/list', {});
  const links = (listed: Listed): string[] =>
    ('members' in listed ? listed.members : []).map(({ agent, priority }) => `${agent}:${priority}`);
  const objects = (mode === 'agent' ? agents : groups)
    .filter(({ name }) => name === (execAgent ?? name))
    .map((listed) => ({
      execAgent: listed.name,
      ...('host' in listed && {
        execHost: listed.host === LOCAL_AGENT ? manager.rules.hostName : listed.host,
      }),
      status: listed.restriction.toUpperCase(),
      ...details(listed),
      linkAgents: links(listed),
      description: listed.description,
    }));
  const output = { [member]: objects, serverTime: webTime(manager, manager.clock.now()) };
  return { results: [{ execAgent: '', rtnCode: '0', output }] };
}
