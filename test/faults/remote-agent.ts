import { writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { TestService } from '../support/service.ts';

/** `yakan agent` in a home of its own. */
export class RemoteAgent {
  private process?: ReturnType<TestService['spawn']>;

  private constructor(private readonly host: TestService) {}

  /** Not started yet. `urls` lead to the manager and its standbys. */
  static async join(name: string, manager: TestService, urls: string): Promise<RemoteAgent> {
    const host = await TestService.create({ embedded: true });
    const input = await manager.succeed('yakan', ['agent', 'token', name]);
    await host.succeed('yakan', ['agent', 'join', urls, '--token-stdin'], { input });
    writeFileSync(join(host.home, 'user-mapping'), `*:*:${userInfo().username}\n`, { mode: 0o600 });
    return new RemoteAgent(host);
  }

  start(): void {
    this.process ??= this.host.spawn('yakan', ['agent']);
  }

  async end(signal: 'SIGKILL' | 'SIGTERM'): Promise<void> {
    this.process?.kill(signal);
    await this.process;
    this.process = undefined;
  }
}
