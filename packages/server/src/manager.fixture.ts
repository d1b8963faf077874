import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Level, YakanError } from '@yakan/core-model';
import { type Agent, SourceReader, startAgent } from '@yakan/executor';
import { defaultsOf } from '@yakan/system/settings/setting.ts';
import { createTestDatabase } from '../../../test/support/database.ts';
import { createTestFolder } from '../../../test/support/folders.ts';
import { ManualClock } from '../../../test/support/manual-clock.ts';
import type { Api } from './api.ts';
import { newKeyFile } from './secrets/key-file.fixture.ts';
import { RETENTION_SETTINGS, SNMP_SETTINGS } from './settings.ts';
import { type ManagerOptions, type RunningManager, startManager } from './start-manager.ts';

export interface TestManagerOptions extends Partial<Omit<ManagerOptions, 'rules'>> {
  /** Where the manual clock starts. */
  readonly now?: string;
  readonly rules?: Partial<ManagerOptions['rules']>;
  /** Without one, jobs stay queued until `startAgent`. */
  readonly agent?: boolean;
}

const quiet = { info() {}, warn() {}, error() {} };

/**
 * A manager in this process, on real PostgreSQL with a real agent, whose clock moves only when told.
 * Jobs' own start and end times come from the agent, and so from the real clock.
 */
export class TestManager {
  readonly dir = createTestFolder();
  readonly outputDir = join(this.dir, 'output');
  readonly keyFile = newKeyFile();
  readonly clock: ManualClock;
  /** What the manager logged as errors. */
  readonly errors: unknown[] = [];
  /** The folder that every user may transfer files from. */
  readonly transferDir = createTestFolder();
  private readonly sources = new SourceReader({
    homeDir: this.dir,
    transferDir: this.transferDir,
    mappingFile: join(this.dir, 'user-mapping'),
    programsDir: fileURLToPath(new URL('../../../dist/programs', import.meta.url)),
    variables: {},
  });
  private manager?: RunningManager;
  private agent?: Agent;
  private successor?: TestManager;

  private constructor(
    readonly databaseUrl: string,
    private readonly options: TestManagerOptions,
  ) {
    this.clock = new ManualClock(options.now ?? '2027-05-10T09:00:00+09:00');
  }

  static async start(options: TestManagerOptions = {}): Promise<TestManager> {
    const test = new TestManager(options.databaseUrl ?? (await createTestDatabase()), options);
    await test.startManager();
    if (options.agent ?? true) await test.startAgent();
    return test;
  }

  get url(): string | undefined {
    return this.manager?.url;
  }

  get routes(): readonly string[] {
    return this.manager?.routes ?? [];
  }

  async startManager(overrides: Partial<ManagerOptions> = {}): Promise<void> {
    this.manager = await startManager({
      databaseUrl: this.databaseUrl,
      migrationsDir: fileURLToPath(new URL('../../../migrations', import.meta.url)),
      consoleDir: fileURLToPath(new URL('../../../dist/console', import.meta.url)),
      keyFile: this.keyFile,
      outputDir: this.outputDir,
      transferSources: this.sources,
      host: '127.0.0.1',
      port: 0,
      homeId: 'home',
      leaseMs: 60_000,
      commandToken: 'command-token',
      agentToken: 'agent-token',
      services: ['AJSROOT1'],
      startMode: 'hot',
      maxJobs: 5,
      ...defaultsOf(RETENTION_SETTINGS),
      snmp: { dir: join(this.dir, 'snmp'), ...defaultsOf(SNMP_SETTINGS) },
      findPeer: () => undefined,
      clock: this.clock,
      logger: { ...quiet, error: (facts) => this.errors.push(facts) },
      ...this.options,
      rules: {
        zone: 'Asia/Tokyo',
        scheduleHours: 48,
        timeoutDays: 1,
        defaultPriority: 1,
        hostName: 'manager',
        ...this.options.rules,
      },
      ...overrides,
    });
  }

  async stopManager(): Promise<void> {
    await this.manager?.stop();
    this.sources.close();
    this.manager = undefined;
  }

  /** Jobs start in `dir`, which they also know as `$DIR`. */
  async startAgent(): Promise<void> {
    this.agent = await startAgent({
      managerUrl: () => (this.successor ?? this).url,
      token: this.options.agentToken ?? 'agent-token',
      spoolDir: join(this.dir, 'spool'),
      outputDir: this.outputDir,
      programsDir: fileURLToPath(new URL('../../../dist/programs', import.meta.url)),
      mappingFile: join(this.dir, 'user-mapping'),
      isLocal: true,
      jobShell: '/bin/sh',
      environment: { PATH: process.env['PATH'], HOME: this.dir, DIR: this.dir },
      variables: {},
      logger: quiet,
    });
  }

  /** Its agent turns to the manager that has taken over. */
  follow(successor: TestManager): void {
    this.successor = successor;
  }

  /** A refusal is thrown as the `YakanError` that it was. */
  async call<Name extends keyof Api>(
    name: Name,
    request: Api[Name]['request'],
    user = 'tester',
  ): Promise<Api[Name]['response']> {
    return this.callWith('command-token', name, request, user);
  }

  /** `user` is what `JP1_USERNAME` would be. */
  async callWith<Name extends keyof Api>(
    token: string,
    name: Name,
    request: Api[Name]['request'],
    user?: string,
    signal?: AbortSignal,
  ): Promise<Api[Name]['response']> {
    const response = await fetch(`${this.url}/api/v1/${name}`, {
      method: 'POST',
      headers: {
        authorization: `Bearer ${token}`,
        'content-type': 'application/json',
        ...(user === undefined ? {} : { 'x-yakan-user': user }),
      },
      body: JSON.stringify(request),
      signal,
    });
    const body = await response.json();
    if (!response.ok) throw new YakanError(body.error.code, body.error.text, body.error.hint);
    return body;
  }

  /** Adds a user with levels written `Operator` or `Editor:SALES`, and gives a token. */
  async addUser(name: string, ...levels: string[]): Promise<string> {
    const grants = levels.map((text) => {
      const [level = '', group] = text.split(':');
      return { level: (level.startsWith('JPQ_') ? `JP1_${level}` : `JP1_AJS_${level}`) as Level, group };
    });
    await this.call('users/add', { name, password: `${name}-password`, grants });
    return (await this.call('tokens/create', { user: name })).token;
  }

  async define(text: string, service?: string): Promise<void> {
    await this.call('units/define', {
      service,
      parent: '/',
      files: [{ name: 'test.def', text }],
      onExisting: 'replace',
    });
  }

  /** Registers a root jobnet, for immediate execution unless told otherwise, and gives its first execution ID. */
  async enter(unit: string, request: object = {}): Promise<string> {
    const { done, failures } = await this.call('registrations/enter', {
      unit,
      timing: { kind: 'immediate' },
      ...request,
    });
    if (failures[0]) throw new YakanError(failures[0].error.code, failures[0].error.text);
    return done[0].execIds[0];
  }

  async stop(): Promise<void> {
    await this.agent?.stop({ killJobs: true });
    await this.stopManager();
  }
}
