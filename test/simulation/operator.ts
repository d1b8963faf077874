/** A person with the commands: sets the estate up, then meddles with it while the faults go on. */
import { hasEnded } from '../../packages/core-model/src/index.ts';
import { parseJoinToken } from '../../packages/protocol/src/agent/join-token.ts';
import { AGENT_JOIN_ROUTE } from '../../packages/protocol/src/agent/protocol.ts';
import { holds, type RunHistory } from './checks/witness.ts';
import { type Cluster, OWNER_TOKEN } from './cluster.ts';
import { definitionOf, type Estate, REMOTE_HOST } from './estate.ts';
import { setTimeout as pause } from './platform/timers.ts';
import { scene } from './scene.ts';
import { Machine } from './world/machine.ts';
import { world } from './world/world.ts';

const PATIENCE_MS = 20_000;
const UNAVAILABLE = 503;

export class Operator {
  readonly process = new Machine('desk').spawn('operator');
  /** Requests that were refused outright, and so must never be carried out. */
  readonly refused: string[] = [];
  private requests = 0;

  constructor(private readonly estate: Estate) {}

  async setUp(cluster: Cluster): Promise<void> {
    for (const jobnet of this.estate.jobnets) {
      const files = [{ name: 'estate.def', text: definitionOf(jobnet) }];
      await this.insist('units/define', { service: jobnet.service, parent: '/', files });
    }
    if (this.estate.hasRemoteHost) {
      const { token } = await this.insist('hosts/invite', { host: REMOTE_HOST });
      const { credential } = await this.insist(AGENT_JOIN_ROUTE, {}, parseJoinToken(token).secret);
      cluster.addRemoteHost(credential);
    }
    for (const { service, path, registration: kind } of this.estate.jobnets) {
      const period = kind === 'fixed' ? { from: '2027-05-10', to: '2027-05-10' } : undefined;
      if (kind) await this.insist('registrations/enter', { service, unit: path, timing: { kind, period } });
    }
  }

  async enter(): Promise<void> {
    const [{ service, path, registration }] = this.estate.jobnets;
    if (!registration)
      await this.change('registrations/enter', { service, unit: path, timing: { kind: 'immediate' } });
  }

  async meddle(): Promise<void> {
    const { dice } = world;
    const begun = [...scene.witness.runs.values()].filter(({ run }) => run.order !== undefined);
    if (begun.length === 0) return this.enter();
    const history = dice.pick(begun);
    const { service, run } = history;
    const root = { service, unit: run.path, generation: { execId: run.execId } };
    const { jobs } = this.estate.jobnets.find(({ path }) => path === run.path);
    const job = { ...root, unit: `${run.path}/${dice.pick(jobs).name}` };
    const whileRunning = [
      () => this.change('runs/kill', dice.pick([root, job])),
      () => this.change('runs/interrupt', root),
      () => this.change('runs/change-status', { ...job, to: dice.pick(['normal', 'abnormal']) }),
    ];
    const afterwards = [
      () => this.change('runs/rerun', { ...root, mode: dice.pick(['top', 'abnormal-job']) }),
    ];
    const always = [
      () => this.look(history, root),
      () => this.change('runs/rerun', { ...job, mode: 'only' }),
    ];
    return dice.pick([...(hasEnded(run.root.status) ? afterwards : whileRunning), ...always])();
  }

  private async change(operation: string, request: object): Promise<void> {
    const { name, answer } = await this.ask(operation, request);
    if (answer?.done?.length > 0)
      holds(scene.witness.requests.has(name), 'what is acknowledged is committed', `${name} ${operation}`);
    const error = answer?.error ?? answer?.failures?.[0]?.error;
    if (error && !/may or may not/.test(error.message)) this.refused.push(name);
  }

  /** What is shown must have been the committed status at some time while the question was open. */
  private async look({ statuses }: RunHistory, request: object): Promise<void> {
    const askedAt = world.now;
    const { answer } = await this.ask('runs/get', request);
    if (!answer?.run) return;
    const first = statuses.findLastIndex(({ since }) => since < askedAt);
    const possible = statuses.slice(Math.max(0, first)).map(({ status }) => status);
    const { status } = answer.run;
    holds(possible.includes(status), 'what is shown is committed and current', `${status}, not ${possible}`);
  }

  private async insist(operation: string, request: object, token?: string) {
    for (;;) {
      const { answer } = await this.ask(operation, request, token);
      if (answer && !answer.error) return answer;
      if (answer && answer.status !== UNAVAILABLE) throw new Error(`${operation}: ${answer.error.message}`);
      await pause(5);
    }
  }

  /** Each request goes under a name of its own, by which the audit trail tells whether it was carried out. */
  private async ask(operation: string, request: object, token = OWNER_TOKEN) {
    const name = `request-${++this.requests}`;
    const manager = world.dice.pick(this.estate.managers);
    const path = operation.startsWith('/') ? operation : `/api/v1/${operation}`;
    const headers = { authorization: `Bearer ${token}`, 'x-yakan-os-user': name };
    world.note('asked', `${name} of ${manager}: ${operation} ${JSON.stringify(request).slice(0, 120)}`);
    const answer = await scene.network
      .send(
        manager,
        { path, headers, body: JSON.stringify(request) },
        AbortSignal.timeout(PATIENCE_MS),
        false,
      )
      .then(
        ({ status, body }) => ({ ...JSON.parse(body), status }),
        () => undefined,
      );
    return { name, answer };
  }
}
