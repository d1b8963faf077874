import { AGENT_EVENTS_ROUTE } from '@yakan/core-model';
import {
  AGENT_JOIN_ROUTE,
  AGENT_KEPT_OUTPUT_ROUTE,
  AGENT_LEAVE_ROUTE,
  AGENT_OUTPUT_ROUTE,
  AGENT_POLL_ROUTE,
  AGENT_PRECHECK_ROUTE,
  AGENT_REPORT_ROUTE,
  AGENT_TRANSFER_ROUTE,
  type OutputResponse,
  type TransferResponse,
} from '@yakan/protocol/agent/protocol.ts';
import { keptOutputAnswer, outputRequest, transferRequest } from '@yakan/protocol/agent/schemas/files.ts';
import { joinRequest, pollRequest, precheckAnswer } from '@yakan/protocol/agent/schemas/polls.ts';
import { reportRequest } from '@yakan/protocol/agent/schemas/reports.ts';
import { lossRequest } from '@yakan/protocol/agent/schemas/watches.ts';
import { AGENT_LOSS_ROUTE } from '@yakan/protocol/agent/watches.ts';
import { z } from 'zod';
import { hashOf } from '../access/secrets.ts';
import { notAccepted } from '../agents/directory/edit-hosts.ts';
import { hostOfHome, isHomeHost } from '../agents/hosts/home-hosts.ts';
import type { CallingHost } from '../agents/hosts/host-connections.ts';
import { storeOutput } from '../agents/hosts/store-output.ts';
import type { WholeManager } from '../api.ts';
import { trappedEvents, trappedEventsRequest } from '../events/trapped-events.ts';
import { parseRequest } from '../operation/errors.ts';
import type { Route } from '../operation/route.ts';
import { withTheirSources } from '../output/sources-of-searches.ts';
import { storeLosses } from '../troubles/store-losses.ts';

/** Room for a poll that holds 300,000 attempts. */
const REQUEST_LIMIT_BYTES = 16 * 1024 * 1024;
const JOIN_LIMIT_BYTES = 1024;

/** The only routes that a host's credential or a one-time token opens. */
export function agentRoutes(manager: WholeManager): Route[] {
  const { agents, homes, events, rules } = manager;
  const { connections, directory } = agents;
  const callerWith = (token: string): CallingHost | undefined => {
    const credentialHash = hashOf(token);
    const home = homes.withAgentToken(credentialHash);
    if (home !== undefined) return { host: hostOfHome(home, homes) };
    const host = directory.hostWith(credentialHash);
    return host && { host: host.name, credentialHash };
  };
  const hostRoute = <Request>(
    url: string,
    schema: z.ZodType<Request>,
    handle: (caller: CallingHost, request: Request, signal: AbortSignal) => Promise<unknown>,
  ): Route => ({
    url,
    bodyLimit: REQUEST_LIMIT_BYTES,
    accepts: (token) => callerWith(token) !== undefined,
    handle({ body }, signal, token) {
      // The token may have been revoked while the body was arriving.
      const caller = callerWith(token);
      if (!caller) throw notAccepted();
      return handle(caller, parseRequest(schema, body), signal);
    },
  });

  return [
    hostRoute(AGENT_POLL_ROUTE, pollRequest, async (caller, request, signal) => {
      const orders = await connections.poll(caller, request, signal);
      const assignments = await withTheirSources(manager, caller.host, orders.assignments);
      return { ...orders, assignments: assignments.map((each) => homes.jobTokens.addTo(each)) };
    }),
    hostRoute(AGENT_REPORT_ROUTE, reportRequest, ({ host }, { reports }) =>
      connections.report(host, reports),
    ),
    hostRoute(AGENT_OUTPUT_ROUTE, outputRequest, async ({ host }, piece): Promise<OutputResponse> => ({
      size: connections.isOpenOn(host, piece.attemptId) ? await storeOutput(agents.outputDir, piece) : null,
    })),
    hostRoute(
      AGENT_TRANSFER_ROUTE,
      transferRequest,
      async ({ host }, { attemptId, number, offset }): Promise<TransferResponse> => {
        const task = connections.wantedTask(host, attemptId);
        return task?.kind === 'process'
          ? agents.transferSources.read(task, number, offset)
          : { kind: 'withdrawn' };
      },
    ),
    hostRoute(AGENT_EVENTS_ROUTE, trappedEventsRequest, async ({ host }, request) => {
      await events.publish(trappedEvents(isHomeHost(host) ? rules.hostName : host, request));
    }),
    hostRoute(AGENT_LOSS_ROUTE, lossRequest, ({ host }, request) => storeLosses(manager, host, request)),
    hostRoute(AGENT_PRECHECK_ROUTE, precheckAnswer, ({ host }, answer) => {
      connections.prechecks.hear(host, answer);
      return Promise.resolve();
    }),
    hostRoute(AGENT_KEPT_OUTPUT_ROUTE, keptOutputAnswer, ({ host }, answer) => {
      connections.keptOutputs.hear(host, answer.id, answer);
      return Promise.resolve();
    }),
    hostRoute(AGENT_LEAVE_ROUTE, z.object({}), ({ host }) => agents.enrolment.leave(host)),
    {
      url: AGENT_JOIN_ROUTE,
      bodyLimit: JOIN_LIMIT_BYTES,
      accepts: (token) => agents.enrolment.isInvitation(token),
      handle: ({ body }, _signal, token) =>
        agents.enrolment.join(token, parseRequest(joinRequest, body ?? {})),
    },
  ];
}
