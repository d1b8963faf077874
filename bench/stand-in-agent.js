import { randomUUID } from 'node:crypto';
import { poster } from './post.js';

const REPORTS_A_REQUEST = 200;

/**
 * A host that speaks the agent protocol but has no spool and starts no process: each job ends at once
 * with code 0. Jobs reach it with `ex="NAME"`. It does not outlast a restart of the manager.
 */
export class StandInAgent {
  /** How many attempts it has been given. */
  jobs = 0;
  #holding = new Set();
  #reports = [];
  #stop = new AbortController();
  #post;
  #polling;
  #reporting;
  #fault;

  /** Joins as a host of that name, which also defines its execution agent. Resolves once it is connected. */
  static async join({ api, url }, name) {
    const { token } = await api('hosts/invite', { host: name });
    const { credential } = await poster(url(), token.split('.')[1])('/agent/v1/join', {});
    const agent = new StandInAgent();
    agent.#post = poster(url(), credential);
    await new Promise((connected, reject) => {
      agent.#polling = agent.#poll(connected).catch((error) => reject(agent.#fail(error)));
    });
    return agent;
  }

  /** Throws if a request has failed. */
  async stop() {
    this.#stop.abort();
    await Promise.all([this.#polling, this.#reporting]);
    if (this.#fault) throw this.#fault;
  }

  async #poll(connected) {
    const identity = { process: randomUUID(), spool: 'stand-in' };
    for (let lanes; ; connected()) {
      const request = { identity, holding: [...this.#holding], killing: [], lanes };
      const orders = await this.#post('/agent/v1/poll', request, this.#stop.signal);
      lanes = orders.lanes;
      for (const { attemptId } of orders.assignments) this.#finish(attemptId);
    }
  }

  #finish(attemptId) {
    const now = Date.now();
    this.jobs++;
    this.#holding.add(attemptId);
    this.#reports.push({
      kind: 'ended',
      attemptId,
      startedAt: now,
      endedAt: now,
      outcome: { kind: 'exited', code: 0 },
    });
    this.#reporting ??= Promise.resolve()
      .then(() => this.#deliver())
      .catch((error) => this.#fail(error));
  }

  async #deliver() {
    while (this.#reports.length > 0) {
      const reports = this.#reports.splice(0, REPORTS_A_REQUEST);
      await this.#post('/agent/v1/reports', { reports }, this.#stop.signal);
      for (const { attemptId } of reports) this.#holding.delete(attemptId);
    }
    this.#reporting = undefined;
  }

  #fail(error) {
    if (this.#stop.signal.aborted) return error;
    // The run that waits for its jobs will not end, so `stop` may never be reached.
    console.error(`A stand-in agent failed: ${error.message}`);
    return (this.#fault ??= error);
  }
}
