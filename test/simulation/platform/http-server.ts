/** Serves the production routes without Fastify, which takes longer to start than a seed to run. */
import { notAuthenticated } from '../../../packages/server/src/access/authenticate.ts';
import { agentRoutes } from '../../../packages/server/src/http/agent-routes.ts';
import { operationRoutes } from '../../../packages/server/src/http/operation-routes.ts';
import { errorBody, HTTP_STATUSES, toYakanError } from '../../../packages/server/src/operation/errors.ts';
import { world } from '../world/world.ts';

export const tokenOf = ({ headers }) => headers.authorization?.replace('Bearer ', '') ?? '';

export async function createHttpServer(manager) {
  const routes = [...agentRoutes(manager), ...operationRoutes(manager)];
  const underWay = new Set<AbortController>();

  async function answer({ url, headers, text }, over: AbortSignal) {
    const route = routes.find((each) => each.url === url);
    const request = { headers, body: JSON.parse(text), ip: 'simulated' };
    try {
      if (!(await route.accepts(tokenOf(request), request))) throw notAuthenticated();
      return [200, (await route.handle(request, over, tokenOf(request))) ?? {}];
    } catch (thrown) {
      const error = toYakanError(thrown);
      if (error.code === 'internal') world.uncaught(thrown);
      return [HTTP_STATUSES[error.code], { error: errorBody(error) }];
    }
  }

  return {
    routes: [],
    async serve(request, response) {
      if (response.isClosed) return;
      const over = new AbortController();
      underWay.add(over);
      response.once('close', () => underWay.delete(over) && over.abort('closed'));
      const [status, body] = await answer(request, over.signal);
      response.writeHead(status);
      response.end(JSON.stringify(body));
    },
    close: async () => underWay.forEach((over) => over.abort('closed')),
  };
}
