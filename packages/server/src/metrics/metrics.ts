import { collectDefaultMetrics, Registry } from 'prom-client';
import type { WithUsers } from '../access/users.ts';
import type { WithAgents } from '../agents/agents.ts';
import type { WithHomes } from '../homes/homes.ts';
import type { Manager } from '../manager.ts';
import { documentRoute } from '../operation/document-route.ts';
import { Answer, type Route } from '../operation/route.ts';
import { addAgentMetrics } from './agent-metrics.ts';
import { addGauge } from './gauge.ts';
import { addServiceMetrics } from './service-metrics.ts';

export const METRICS_ROUTE = '/metrics';

/** The whole process's metrics are gathered only once somebody scrapes, since watching the event loop wakes it. */
let processRegistry: Registry | undefined;
const LOOP_SAMPLE_MS = 100;

/** prom-client makes these gauges with a counter's suffix. Each is only the sum of the metric without it. */
const MISNAMED = ['handles', 'requests', 'resources'].map((kind) => `nodejs_active_${kind}_total`);

export function roleRegistry(isActive: boolean): Registry {
  const registry = new Registry();
  const help = 'Whether this is the active manager, and its database says so.';
  addGauge(registry, 'yakan_manager_active', help, [], () => [[{}, isActive]]);
  return registry;
}

/** To be called before the scheduler services are opened. */
export function managerRegistry({ services, agents, clock }: Manager & WithAgents): Registry {
  const registry = roleRegistry(true);
  addServiceMetrics(registry, services, clock);
  addAgentMetrics(registry, agents);
  return registry;
}

/** The counts are of every resource group. */
export function metricsRoute(
  manager: Manager & WithHomes & WithAgents & WithUsers,
  registry: Registry,
): Route {
  return documentRoute(manager, METRICS_ROUTE, 'view-all', async () => {
    if (!processRegistry) {
      processRegistry = new Registry();
      collectDefaultMetrics({ register: processRegistry, eventLoopMonitoringPrecision: LOOP_SAMPLE_MS });
      for (const name of MISNAMED) processRegistry.removeSingleMetric(name);
    }
    const text = await Registry.merge([registry, processRegistry]).metrics();
    return new Answer(200, { 'content-type': registry.contentType }, text);
  });
}
