import { join } from 'node:path';
import {
  type CommandOptions,
  type CommandResult,
  runCommand,
  spawnCommand,
  type Variables,
} from './commands.ts';
import { createTestDatabase } from './database.ts';
import { createTestFolder } from './folders.ts';

export interface ServiceOptions {
  /** Its own embedded PostgreSQL, which takes longer than a database on the shared server. */
  readonly embedded?: boolean;
  /** Settings, given to every command. */
  readonly env?: Variables;
}

export interface StatusJson {
  readonly running: boolean;
  readonly url: string | null;
  readonly role: 'active' | 'standby' | null;
  readonly processes: readonly { role: string; pid: number }[];
  readonly runningJobs: number | null;
  readonly problems: readonly string[];
}

/** A service in a temporary home, driven only through the built commands. */
export class TestService {
  private constructor(
    /** An empty folder for the test's files, where its commands run. */
    readonly workDir: string,
    readonly home: string,
    readonly env: Variables,
  ) {}

  /** Not started yet. */
  static async create({ embedded = false, env }: ServiceOptions = {}): Promise<TestService> {
    const home = env?.['YAKAN_HOME'] ?? join(createTestFolder(), 'home');
    const database = embedded ? {} : { YAKAN_DATABASE_URL: await createTestDatabase() };
    return new TestService(createTestFolder(), home, {
      YAKAN_HOME: home,
      YAKAN_PORT: '0',
      ...database,
      ...env,
    });
  }

  /** Call `stop` afterwards. */
  static async start(options?: ServiceOptions): Promise<TestService> {
    const service = await TestService.create(options);
    await service.succeed('yakan', ['start']);
    return service;
  }

  run(name: string, args: readonly string[] = [], options?: CommandOptions): Promise<CommandResult> {
    return runCommand(name, args, this.#within(options));
  }

  spawn(name: string, args: readonly string[] = [], options?: CommandOptions) {
    return spawnCommand(name, args, this.#within(options));
  }

  /** Gives the standard output, and throws unless the command exits 0. */
  async succeed(name: string, args: readonly string[] = [], options?: CommandOptions): Promise<string> {
    const { stdout, stderr, exitCode } = await this.run(name, args, options);
    if (exitCode !== 0) throw new Error(`${name} ${args.join(' ')} exited ${exitCode}:\n${stderr}${stdout}`);
    return stdout;
  }

  async status(): Promise<StatusJson> {
    return JSON.parse((await this.run('yakan', ['status', '--json'])).stdout);
  }

  /** Jobs outlive it, so a test ends its own first. The folders go when jest ends. */
  async stop(): Promise<void> {
    await this.succeed('yakan', ['stop']);
  }

  #within(options?: CommandOptions): CommandOptions {
    return { cwd: this.workDir, ...options, env: { ...this.env, ...options?.env } };
  }
}
