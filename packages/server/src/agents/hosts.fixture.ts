import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Agent, startAgent } from '@yakan/executor';
import { parseJoinToken } from '@yakan/protocol/agent/join-token.ts';
import { AGENT_JOIN_ROUTE } from '@yakan/protocol/agent/protocol.ts';
import { createTestFolder } from '../../../../test/support/folders.ts';
import { waitFor } from '../../../../test/support/wait-for.ts';
import type { TestManager } from '../manager.fixture.ts';

export function postAs(manager: TestManager, token: string, route: string, body: object = {}) {
  return fetch(manager.url + route, {
    method: 'POST',
    headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });
}

/** A remote host with a real agent in this process. Its jobs know its name as `$HOST`, and share the manager's `$DIR`. */
export class TestHost {
  readonly dir = createTestFolder();
  readonly outputDir = join(this.dir, 'output');
  readonly warnings: unknown[] = [];
  refused = false;
  maxOutputBytes?: number;
  /** When the manager last began to answer. */
  connectedAt = 0;
  private agent?: Agent;

  constructor(
    private readonly manager: TestManager,
    readonly name: string,
    readonly credential: string,
  ) {
    writeFileSync(join(this.dir, 'user-mapping'), `*:*:${userInfo().username}\n`, { mode: 0o600 });
  }

  /** Not started yet. */
  static async join(manager: TestManager, host: string): Promise<TestHost> {
    const { token } = await manager.call('hosts/invite', { host });
    const answer = await postAs(manager, parseJoinToken(token).secret, AGENT_JOIN_ROUTE);
    return new TestHost(manager, host, (await answer.json()).credential);
  }

  get logTraps() {
    return (this.agent as Agent).logTraps;
  }

  async launch(): Promise<void> {
    this.agent = await startAgent({
      managerUrl: () => this.manager.url,
      token: this.credential,
      onRefused: () => (this.refused = true),
      onConnected: () => (this.connectedAt = Date.now()),
      isLocal: false,
      maxOutputBytes: this.maxOutputBytes,
      spoolDir: join(this.dir, 'spool'),
      outputDir: this.outputDir,
      programsDir: fileURLToPath(new URL('../../../../dist/programs', import.meta.url)),
      mappingFile: join(this.dir, 'user-mapping'),
      jobShell: '/bin/sh',
      environment: { PATH: process.env['PATH'], HOME: this.dir, DIR: this.manager.dir, HOST: this.name },
      variables: {},
      logger: {
        info() {},
        warn: (facts) => this.warnings.push(facts),
        error: (facts) => this.warnings.push(facts),
      },
    });
  }

  async start(): Promise<void> {
    await this.launch();
    await waitFor(async () => (await this.state()) === 'connected');
  }

  /** Its jobs go on, as when the network is cut. */
  async vanish(): Promise<void> {
    await this.agent?.stop({ killJobs: false });
    await waitFor(async () => (await this.state()) !== 'connected');
  }

  async stop(): Promise<void> {
    await this.agent?.stop({ killJobs: true });
  }

  /** Whether a job has left its exit code in the spool. */
  hasRecordedExit(): boolean {
    const dir = join(this.dir, 'spool', 'attempts');
    const records = readdirSync(dir).filter((name) => name.endsWith('.record'));
    return records.some((name) => /^exit/m.test(readFileSync(join(dir, name), 'utf8')));
  }

  async state() {
    return (await this.manager.call('hosts/list', {})).hosts.find(({ name }) => name === this.name).state;
  }
}

/** A run of jobs side by side. Each notes where it runs, and goes on until it is let go. */
export class GatedRun {
  private static count = 0;

  private constructor(
    private readonly manager: TestManager,
    readonly name: string,
    readonly execId: string,
    private readonly service?: string,
  ) {}

  /** `jobs` gives each job's `ex`, by its name. `first` is run before the wait. With `define`, a job has the keys that it makes of that text and the name of the gate. */
  static async start(
    manager: TestManager,
    jobs: Record<string, string>,
    {
      first = 'true',
      service,
      define,
    }: { first?: string; service?: string; define?: (text: string, gate: string) => string } = {},
  ): Promise<GatedRun> {
    const name = `net${++GatedRun.count}`;
    const units = Object.entries(jobs).map(([job, agent]) => {
      if (define) return `unit=${job};{${define(agent, `${name}.${job}`)}}`;
      const file = `$DIR/${name}.${job}`;
      const wait = `while [ ! -e ${file}.go ] && [ -d $DIR ]; do sleep 0.05; done`;
      return `unit=${job};{ty=j;ex="${agent}";te="${first}; echo \${HOST:-local} >>${file}; ${wait}; echo done";}`;
    });
    await manager.define(`unit=${name};{ty=n;${units.join('')}}`, service);
    return new GatedRun(manager, name, await manager.enter(`/${name}`, { service }), service);
  }

  async job(job: string) {
    const { name, execId, service } = this;
    const { run } = await this.manager.call('runs/get', {
      service,
      unit: `/${name}`,
      generation: { execId },
    });
    return run.units.find(({ path }) => path === `/${name}/${job}`);
  }

  async reaches(job: string, status: string) {
    await waitFor(async () => (await this.job(job)).status === status, { timeoutMs: 20_000 }).catch(
      () => undefined,
    );
    const unit = await this.job(job);
    expect(unit).toMatchObject({ status });
    return unit;
  }

  /** The host of each launch. */
  ranOn(job: string): string[] {
    const file = join(this.manager.dir, `${this.name}.${job}`);
    return existsSync(file) ? readFileSync(file, 'utf8').trim().split('\n') : [];
  }

  letGo(...jobs: string[]): void {
    for (const job of jobs) writeFileSync(join(this.manager.dir, `${this.name}.${job}.go`), '');
  }

  async finish(...jobs: string[]): Promise<void> {
    this.letGo(...jobs);
    for (const job of jobs) await this.reaches(job, 'normal');
  }

  async output(job: string, stream: 'stdout' | 'stderr' = 'stdout', offset = 0) {
    const { name, execId } = this;
    const piece = await this.manager.call('runs/output', {
      execId,
      unit: `/${name}/${job}`,
      attempt: 1,
      stream,
      offset,
    });
    return { size: piece.size, text: Buffer.from(piece.base64, 'base64').toString() };
  }
}

/** Gives hosts that are stopped after each test. */
export function useHosts(manager: () => TestManager) {
  const hosts: TestHost[] = [];
  afterEach(async () => {
    await Promise.all(hosts.splice(0).map((host) => host.stop()));
    expect(manager().errors).toEqual([]);
  });
  const keep = (host: TestHost) => (hosts.push(host), host);
  const joined = async (name: string) => keep(await TestHost.join(manager(), name));
  const started = async (name: string) => {
    const host = await joined(name);
    await host.start();
    return host;
  };
  return { keep, joined, started };
}

export const limit = (maxJobs: number) => [{ from: '00:00', to: '00:00', maxJobs }];
