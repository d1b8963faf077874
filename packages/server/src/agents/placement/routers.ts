import { LOCAL_AGENT } from '@yakan/core-model';
import type { Destination, ServiceRules } from '@yakan/scheduler';
import { agentRouter } from './agent-router.ts';
import { flexibleRouter } from './flexible-router.ts';
import { queueRouter } from './queue-router.ts';
import type { Router, Routers } from './router.ts';
import { watcherRouter } from './watcher-router.ts';

const localRouter: Router<Destination> = {
  line: () => '',
  refusal: () => undefined,
  next: (_destination, [ticket]) =>
    ticket && { kind: 'place', ticket, on: { host: LOCAL_AGENT, agent: LOCAL_AGENT } },
};

/** A reception job or a remote jobnet is never placed: it stays in its line while the manager itself serves it. */
const servedHere: Router<Destination> = { ...localRouter, next: () => undefined };

/** With `localAgents`, @SYSTEM stands in for whatever agent or queue a job names. */
export function createRouters({
  localAgents,
  rules,
}: {
  readonly localAgents?: boolean;
  readonly rules: ServiceRules;
}): Routers {
  return {
    manager: localRouter,
    events: servedHere,
    peer: servedHere,
    agent: localAgents ? localRouter : agentRouter,
    flexible: localAgents ? localRouter : flexibleRouter(rules.hostName),
    queue: localAgents ? localRouter : queueRouter(rules.hostName),
    watcher: localAgents ? localRouter : watcherRouter,
  };
}
