import type { IncomingMessage, ServerResponse } from 'node:http';
import type { YakanError } from '@yakan/core-model';
import { AGENT_REPORT_ROUTE, POLL_HOLD_MS } from '@yakan/protocol/agent/protocol.ts';
import { AWAIT_ACTIVE_ROUTE, type ManagerRole } from '@yakan/protocol/client/active-manager.ts';
import { standingBy } from '@yakan/store';
import { hashOf } from '../access/secrets.ts';
import type { ActiveManager } from '../activate.ts';
import type { Api } from '../api.ts';
import type { Homes } from '../homes/homes.ts';
import { tokenOf } from '../http/http-server.ts';
import { webApiErrorMembers } from '../jp1-rest/web-api-routes.ts';
import { shuttingDown } from '../loop/scheduler-service.ts';
import { errorBody, toYakanError } from '../operation/errors.ts';
import type { Election } from './election.ts';

/** This route is how the home learns that its manager is a standby, or has lost the database. */
const STATUS_ROUTE = '/api/v1/manager/status';

/** `role` tells clients that nothing was carried out, so they may ask another manager. */
interface Refusal {
  readonly role: Exclude<ManagerRole, 'active'>;
  readonly error: YakanError;
}

/**
 * Every request comes through here, and goes on only once the database has confirmed that this manager is
 * the active one. So one that was paused gives no answer, order or acknowledgement from what it remembers.
 * An agent's reports are confirmed by their own commit, which spares every job in a chain a round trip.
 */
export class ActiveCheck {
  constructor(
    private readonly election: Election<ActiveManager>,
    private readonly homes: Homes,
  ) {}

  async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (request.url === AWAIT_ACTIVE_ROUTE) return this.awaitActive(request, response);
    if (request.url === STATUS_ROUTE) return this.serveStatus(request, response);
    const verdict = await this.verdict({ isFenced: request.url === AGENT_REPORT_ROUTE });
    if ('api' in verdict) verdict.api.serve(request, response);
    else refuse(request, response, verdict);
  }

  async confirmRole(): Promise<ManagerRole> {
    const verdict = await this.verdict();
    if ('api' in verdict) return 'active';
    return this.election.role === 'cut-off' ? 'cut-off' : verdict.role;
  }

  private async serveStatus(request: IncomingMessage, response: ServerResponse): Promise<void> {
    // That the database is down is worth telling without first waiting for it once more.
    if (this.election.role !== 'cut-off') await this.verdict();
    const activeTerm = await this.election.current();
    if (this.election.isStopping) refuse(request, response, refusal('standby', shuttingDown()));
    else if (activeTerm?.term.replaced.aborted === false) activeTerm.active.api.serve(request, response);
    else if (this.homes.isOwnerToken(hashOf(tokenOf(request)))) answer(request, response, 200, this.status());
    else refuse(request, response, refusal('standby', standingBy()));
  }

  private async verdict({ isFenced = false } = {}): Promise<ActiveManager | Refusal> {
    const activeTerm = await this.election.current();
    if (this.election.isStopping) return refusal('standby', shuttingDown());
    if (!activeTerm) return refusal('standby', standingBy());
    if (isFenced && this.election.role === 'active') return activeTerm.active;
    return activeTerm.term.confirm().then(
      () => activeTerm.active,
      (error: unknown) => refusal(activeTerm.term.replaced.aborted ? 'standby' : 'cut-off', error),
    );
  }

  private status(): Api['manager/status']['response'] {
    const database = this.election.role === 'cut-off' ? 'down' : 'up';
    return { role: 'standby', database, agentConnected: false, runningJobs: 0, keepsRequestKeys: true };
  }

  private async awaitActive(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const over = new AbortController();
    const timeout = setTimeout(() => over.abort(), POLL_HOLD_MS);
    response.once('close', () => over.abort());
    let verdict = await this.verdict();
    while (!('api' in verdict) && !over.signal.aborted) {
      await this.election.nextActive(over.signal);
      verdict = await this.verdict();
    }
    clearTimeout(timeout);
    // Anyone may ask, so the reason is not told.
    if ('api' in verdict) answer(request, response, 200, { role: 'active' });
    else answer(request, response, 503, { role: verdict.role });
  }
}

function refusal(role: Refusal['role'], error: unknown): Refusal {
  return { role, error: toYakanError(error) };
}

function refuse(request: IncomingMessage, response: ServerResponse, { role, error }: Refusal): void {
  answer(request, response, 503, {
    role,
    error: errorBody(error),
    ...webApiErrorMembers(request, error, 503),
  });
}

/** If it were answered any earlier, a client still sending a large file would see a broken connection, and no reason. */
function answer(request: IncomingMessage, response: ServerResponse, status: number, body: object): void {
  request.resume().once('end', () => {
    response.writeHead(status, { 'content-type': 'application/json; charset=utf-8' });
    response.end(JSON.stringify(body));
  });
}
