import { LOCAL_AGENT } from '@yakan/core-model';
import type { Registry } from 'prom-client';
import type { Agents } from '../agents/agents.ts';
import { allAgents } from '../agents/directory/records.ts';
import { jobCounts } from '../agents/operations/job-counts.ts';
import { addGauge, type Sample } from './gauge.ts';

/** Labels are only names that an administrator has defined. The hosts of pools come and go, so they are counted. */
export function addAgentMetrics(registry: Registry, agents: Agents): void {
  const { directory, connections } = agents;
  const states = (labels: Record<string, string>, queued: number, running: number): Sample[] => [
    [{ ...labels, state: 'queued' }, queued],
    [{ ...labels, state: 'running' }, running],
  ];
  addGauge(registry, 'yakan_agent_jobs', 'Jobs of an execution agent or group.', ['agent', 'state'], () => {
    const countsOf = jobCounts(agents, 'agent');
    return allAgents(directory.current).flatMap(({ name }) => {
      const { queued, running } = countsOf(name);
      return states({ agent: name }, queued, running);
    });
  });
  addGauge(registry, 'yakan_queue_jobs', 'Jobs of a named queue.', ['queue', 'state'], () =>
    [...directory.current.queues.keys()].flatMap((queue) => {
      const { jobs, placed } = agents.placer.dispatches.queues.of(queue);
      return states({ queue }, jobs - placed, placed);
    }),
  );
  addGauge(
    registry,
    'yakan_agent_connected',
    'Whether the host of an execution agent is connected.',
    ['agent'],
    () =>
      allAgents(directory.current).flatMap((each): Sample[] =>
        each.kind === 'agent' ? [[{ agent: each.name }, connections.isConnected(each.host)]] : [],
      ),
  );
  addGauge(registry, 'yakan_hosts_connected', 'Hosts that are connected, those of pools too.', [], () => [
    [
      {},
      [LOCAL_AGENT, ...directory.current.hosts.keys()].filter((host) => connections.isConnected(host)).length,
    ],
  ]);
}
