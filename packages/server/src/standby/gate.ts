import type { IncomingMessage, ServerResponse } from 'node:http';
import { AWAIT_ACTIVE_ROUTE, type ManagerRole, POLL_HOLD_MS } from '@yakan/core-model';
import { standingBy } from '@yakan/store';
import { hashOf } from '../agents/directory/secrets.ts';
import type { ActiveManager } from '../activate.ts';
import { errorBody, type ErrorBody, toYakanError } from '../api/errors.ts';
import { tokenOf } from '../api/http-server.ts';
import type { Api } from '../api/operations.ts';
import type { Homes } from './homes.ts';
import type { Succession } from './succession.ts';

/** It is how the home learns that its manager is a standby, or has lost the database. */
const STATUS_ROUTE = '/api/v1/manager/status';

/** The body of the answer. `role` tells clients that nothing was carried out, so they may ask another manager. */
interface Refusal {
  readonly role: Exclude<ManagerRole, 'active'>;
  readonly error: ErrorBody;
}

/**
 * Every request comes through here, and goes on only once the database has confirmed that this manager is
 * the active one. So one that was paused gives no answer, order or acknowledgement from what it remembers.
 */
export class Gate {
  constructor(
    private readonly succession: Succession<ActiveManager>,
    private readonly homes: Homes,
  ) {}

  async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (request.url === AWAIT_ACTIVE_ROUTE) return this.awaitActive(request, response);
    const isStatus = request.url === STATUS_ROUTE;
    const verdict = await this.verdict();
    if ('api' in verdict) return verdict.api.serve(request, response);
    if (!isStatus) return answer(request, response, 503, verdict);

    const reign = verdict.role === 'cut-off' ? await this.succession.current() : undefined;
    if (reign) reign.active.api.serve(request, response);
    else if (this.homes.isOwnerToken(hashOf(tokenOf(request)))) answer(request, response, 200, this.status());
    else answer(request, response, 503, verdict);
  }

  async confirmRole(): Promise<ManagerRole> {
    const verdict = await this.verdict();
    if ('api' in verdict) return 'active';
    return this.succession.role === 'cut-off' ? 'cut-off' : verdict.role;
  }

  private async verdict(): Promise<ActiveManager | Refusal> {
    const reign = await this.succession.current();
    try {
      if (!reign) throw standingBy();
      await reign.term.confirm();
      return reign.active;
    } catch (error) {
      const role = !reign || reign.term.replaced.aborted ? 'standby' : 'cut-off';
      return { role, error: errorBody(toYakanError(error)) };
    }
  }

  private status(): Api['manager/status']['response'] {
    const database = this.succession.role === 'cut-off' ? 'down' : 'up';
    return { role: 'standby', database, agentConnected: false, runningJobs: 0 };
  }

  private async awaitActive(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const over = new AbortController();
    const timeout = setTimeout(() => over.abort(), POLL_HOLD_MS);
    response.once('close', () => over.abort());
    let verdict = await this.verdict();
    while (!('api' in verdict) && !over.signal.aborted) {
      await this.succession.nextActive(over.signal);
      verdict = await this.verdict();
    }
    clearTimeout(timeout);
    // Anyone may ask, so the reason is not told.
    if ('api' in verdict) answer(request, response, 200, { role: 'active' });
    else answer(request, response, 503, { role: verdict.role });
  }
}

/** Answered any earlier, a client still sending a large file would see a broken connection, and no reason. */
function answer(request: IncomingMessage, response: ServerResponse, status: number, body: object): void {
  request.resume().once('end', () => {
    response.writeHead(status, { 'content-type': 'application/json; charset=utf-8' });
    response.end(JSON.stringify(body));
  });
}
