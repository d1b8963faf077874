import type { Client } from '../../packages/service/src/client/client.ts';
import { waitFor } from './wait-for.ts';

/** Looks at runs through the API, which is much cheaper than a command for each look. */
export class RunObserver {
  constructor(
    private readonly client: Pick<Client, 'call'>,
    private readonly service?: string,
  ) {}

  /** A root jobnet, or a unit within one, in the running or the latest generation unless one is named. */
  async unit(path: string, execId?: string) {
    const generation = execId ? { execId } : undefined;
    const { run } = await this.client.call('runs/get', { service: this.service, unit: path, generation });
    const own = run.units.find((each) => each.path === path);
    return { ...run, attempts: [], code: null, ...own };
  }

  async status(path: string, execId?: string): Promise<string> {
    return (await this.unit(path, execId)).status;
  }

  async reaches(path: string, status: string, execId?: string): Promise<void> {
    let last: string | undefined;
    await waitFor(async () => (last = await this.status(path, execId)) === status, {
      timeoutMs: 30_000,
    }).catch((cause) => {
      throw new Error(`${path} is ${last}, not ${status}`, { cause });
    });
  }
}
