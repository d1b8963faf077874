import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import {
  AGENT_EVENTS_ROUTE,
  type Command,
  LOCAL_AGENT,
  type TrappedEvent,
  type TrappedEventsRequest,
} from '@yakan/core-model';
import {
  AGENT_POLL_ROUTE,
  type Assignment,
  outputFileName,
  type OutputStream,
  type PollRequest,
  type ProcessTask,
  type Report,
  type ReportRequest,
  sameLanes,
  type Task,
} from '@yakan/protocol/agent/protocol.ts';
import { AGENT_LOSS_ROUTE, type LossRequest } from '@yakan/protocol/agent/watches.ts';
import { startAgent, type Agent, type AgentOptions } from './agent.ts';
import { currentHost } from './supervisor/host.ts';

export const TOKEN = 'test-token';
export const OWNER = { name: 'jp1admin', host: 'manager1', isServiceOwner: true };

export async function until<T>(look: () => T | undefined | false): Promise<T> {
  const deadline = Date.now() + 60_000;
  for (;;) {
    const found = look();
    if (found !== undefined && found !== false) return found;
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${look}`);
    await setTimeout(5);
  }
}

const host = currentHost();
export const isRunning = (pid: number) => host.identify(pid) !== undefined;

export function job(command: Partial<Command> | string, rest: Partial<ProcessTask> = {}): ProcessTask {
  return {
    kind: 'process',
    platform: 'unix',
    command: { environment: [], ...(typeof command === 'string' ? { text: command } : command) },
    priority: 3,
    user: OWNER,
    variables: {},
    macros: {},
    ...rest,
  };
}

/** Shell code that waits for a file in the work path, and gives up when the test's folder is removed. */
export const waitFor = (gate: string) => `while [ ! -e ${gate} ] && [ -d "$HOME" ]; do sleep 0.02; done`;

/** The manager's side of the protocol, on loopback. */
export class StandInManager {
  readonly open = new Map<string, Assignment>();
  readonly reports: Report[] = [];
  readonly polls: PollRequest[] = [];
  /** By their keys, so that a resent one counts once. */
  readonly events = new Map<string, TrappedEvent>();
  readonly losses: LossRequest[] = [];
  /** The watches that are to send no more yet. */
  full: string[] = [];
  requests = 0;
  connections = 0;
  refusesReports = false;
  /** Sent in place of the next answers to polls. */
  readonly nonsense: string[] = [];
  private maxJobs = 5;
  private readonly kills = new Set<string>();
  private waiting: { request: PollRequest; response: ServerResponse } | undefined;
  private readonly server = createServer(async (request, response) => {
    this.requests++;
    const body = await json(request).catch(() => undefined);
    if (body === undefined || request.headers.authorization !== `Bearer ${TOKEN}`) {
      response.writeHead(401).end();
    } else if (request.url === AGENT_POLL_ROUTE) {
      this.polls.push(body as PollRequest);
      this.waiting = { request: body as PollRequest, response };
      this.answer();
    } else if (this.refusesReports) {
      response.writeHead(503).end();
    } else if (request.url === AGENT_EVENTS_ROUTE) {
      const { trap, first, events } = body as TrappedEventsRequest;
      for (const [index, event] of events.entries()) this.events.set(`${trap}/${first + index}`, event);
      response.writeHead(204).end();
    } else if (request.url === AGENT_LOSS_ROUTE) {
      this.losses.push(body as LossRequest);
      response.writeHead(204).end();
    } else {
      for (const report of (body as ReportRequest).reports) this.commit(report);
      response.end(JSON.stringify({ full: this.full }));
    }
  }).on('connection', () => this.connections++);

  get url() {
    const address = this.server.address() as AddressInfo | null;
    return address === null ? undefined : `http://127.0.0.1:${address.port}`;
  }

  async listen() {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
  }

  async close() {
    const closed = new Promise((resolve) => this.server.close(resolve));
    this.server.closeAllConnections();
    await closed;
  }

  assign(attemptId: string, task: Task, started = false) {
    this.open.set(attemptId, { attemptId, agent: LOCAL_AGENT, task, started });
    queueMicrotask(() => this.answer());
  }

  kill(attemptId: string) {
    this.kills.add(attemptId);
    queueMicrotask(() => this.answer());
  }

  limit(maxJobs: number) {
    this.maxJobs = maxJobs;
    this.answer();
  }

  ends(attemptId: string) {
    return this.reports
      .filter((report) => report.kind === 'ended')
      .filter((end) => end.attemptId === attemptId);
  }

  ended(attemptId: string) {
    return until(() => this.ends(attemptId)[0]);
  }

  started(attemptId: string) {
    return until(() =>
      this.reports.find((report) => report.kind === 'started' && report.attemptId === attemptId),
    );
  }

  holds(attemptId: string) {
    return until(() => this.polls.at(-1)?.holding.includes(attemptId));
  }

  private commit(report: Report) {
    this.reports.push(report);
    const assignment = this.open.get(report.attemptId);
    if (report.kind === 'ended') this.open.delete(report.attemptId);
    else if (assignment !== undefined) this.open.set(report.attemptId, { ...assignment, started: true });
  }

  private answer() {
    if (this.waiting === undefined) return;
    const { request, response } = this.waiting;
    const holding = new Set(request.holding);
    const assignments = [...this.open.values()]
      .filter(({ attemptId }) => !holding.has(attemptId))
      .slice(0, 500);
    const kill = [...this.kills].filter((id) => this.open.has(id) && !request.killing.includes(id));
    const lanes = [{ agent: LOCAL_AGENT, maxJobs: this.maxJobs }];
    const seats = request.holding.map((attemptId) => ({ attemptId, agent: LOCAL_AGENT }));
    if (assignments.length + kill.length === 0 && sameLanes(request.lanes, lanes)) return;
    this.waiting = undefined;
    response.end(this.nonsense.shift() ?? JSON.stringify({ lanes, seats, assignments, kill }));
  }
}

/** A manager, a home for jobs, and agents that come and go on one spool. */
export class Site {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), 'yakan-agent-')));
  readonly home = join(this.root, 'home');
  readonly spoolDir = join(this.root, 'spool');
  readonly outputDir = join(this.root, 'output');
  readonly programsDir = join(this.root, 'programs');
  readonly mappingFile = join(this.root, 'user-mapping');
  readonly manager = new StandInManager();
  readonly log: string[] = [];
  private readonly agents: Agent[] = [];
  private attempts = 0;

  static async open() {
    const site = new Site();
    mkdirSync(site.home);
    await site.manager.listen();
    return site;
  }

  get settings() {
    const { spoolDir, outputDir, programsDir, mappingFile } = this;
    const environment = { PATH: '/usr/bin:/bin', HOME: this.home };
    return {
      token: TOKEN,
      spoolDir,
      outputDir,
      programsDir,
      mappingFile,
      isLocal: true,
      jobShell: '/bin/sh',
      environment,
      variables: {},
    };
  }

  async startAgent(options: Partial<AgentOptions> = {}) {
    const log = (facts: object, message: string) => this.log.push(`${message} ${JSON.stringify(facts)}`);
    const logger = { info: log, warn: log, error: log };
    const agent = await startAgent({
      ...this.settings,
      managerUrl: () => this.manager.url,
      logger,
      ...options,
    });
    this.agents.push(agent);
    return agent;
  }

  /** Runs a task to its end. */
  async run(task: Task) {
    const id = `attempt-${++this.attempts}`;
    this.manager.assign(id, task);
    const report = await this.manager.ended(id);
    return { id, ...report, stdout: this.kept(id, 'stdout'), stderr: this.kept(id, 'stderr') };
  }

  kept(id: string, stream: OutputStream = 'stdout') {
    return this.read(join(this.outputDir, outputFileName(id, stream))) ?? '';
  }

  path(name: string) {
    return name.startsWith('/') ? name : join(this.home, name);
  }

  read(name: string) {
    return existsSync(this.path(name)) ? readFileSync(this.path(name), 'utf8') : undefined;
  }

  write(name: string, content: string | Uint8Array = '', mode = 0o644) {
    writeFileSync(this.path(name), content, { mode });
    return this.path(name);
  }

  /** Waits for a job to write a process ID to this file. */
  pid(name: string) {
    return until(() => this.read(name)?.endsWith('\n') && Number(this.read(name)));
  }

  async close() {
    for (const agent of this.agents) await agent.stop({ killJobs: true });
    await this.manager.close();
    rmSync(this.root, { recursive: true, force: true });
  }
}
