import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Notes } from '../../packages/executor/src/spool/record.ts';
import { currentHost, isAlive } from '../../packages/executor/src/supervisor/host.ts';
import { dataDirOf } from '../../packages/service/src/database/data-folder.ts';
import { serverProcesses, signalProcess } from '../../packages/service/src/database/server-processes.ts';
import { type Home, homeAt } from '../../packages/service/src/home/home.ts';
import { type Role, ROLES } from '../../packages/service/src/home/roles.ts';
import { pidOf } from '../../packages/service/src/processes/service-status.ts';
import { birthMark } from '../../packages/system/src/processes/process-identity.ts';
import type { TestService } from '../support/service.ts';
import { waitFor } from '../support/wait-for.ts';
import type { Loss } from './history.ts';

const host = currentHost();

/** The processes of one test service, found through its home. No other process is ever signalled. */
export class Machine {
  readonly home: Home;

  constructor(readonly service: TestService) {
    this.home = homeAt(service.home);
  }

  pidOf(role: Role): number | undefined {
    return pidOf(this.home, role);
  }

  async start(): Promise<void> {
    await this.service.succeed('yakan', ['start']);
  }

  /** The database is killed by its postmaster alone, so that its backends linger. Says whether it was there. */
  kill(role: Role): boolean {
    const pid = this.pidOf(role);
    if (pid !== undefined) signalProcess(pid, 'SIGKILL');
    return pid !== undefined;
  }

  /** One of the postmaster's children, as the kernel's OOM killer would choose. */
  killBackend(choice: number): boolean {
    const postmaster = this.pidOf('database');
    const children = this.processesOf('database').filter((pid) => pid !== postmaster);
    if (children.length > 0) signalProcess(children[choice % children.length], 'SIGKILL');
    return children.length > 0;
  }

  /** Stops every process of the role. Gives the function that lets them go on. */
  pause(role: Role): () => void {
    const paused = new Set<number>();
    // The postmaster may have forked once more before it stopped.
    for (let pids; (pids = this.processesOf(role).filter((pid) => !paused.has(pid))).length > 0;) {
      for (const pid of pids) signalProcess(pid, 'SIGSTOP');
      for (const pid of pids) paused.add(pid);
    }
    return () => {
      for (const pid of paused) signalProcess(pid, 'SIGCONT');
      paused.clear();
    };
  }

  /** Kills the service, the supervisors and the jobs, and makes the spool one of an earlier boot. */
  async reboot(): Promise<Loss[]> {
    const pids = ROLES.flatMap((role) => this.processesOf(role));
    await killAll(pids);
    const launches = this.records().flatMap(({ notes }) => notes.launch() ?? []);
    await killAll(launches.flatMap(({ supervisor }) => (isAlive(host, supervisor) ? supervisor.pid : [])));

    const losses: Loss[] = [];
    for (const { path, text, notes } of this.records()) {
      if (notes.launch()?.bootId !== host.bootId) continue;
      const job = host.parseStatus(notes.get('started') ?? '');
      // The job first, or it would take the death of its `sleep` for the end of its work.
      if (job && isAlive(host, job)) for (const pid of [job.pid, -job.pid]) signalProcess(pid, 'SIGKILL');
      if (!notes.has('exit')) losses.push({ execId: `@${path.split('.').at(-4)}`, pid: job?.pid });
      writeFileSync(path, text.replace(host.bootId, 'an-earlier-boot'));
    }
    return losses;
  }

  /** Those of the attempts whose end the manager has not acknowledged. */
  records() {
    const dir = join(this.home.spoolDir, 'attempts');
    return readdirSync(dir)
      .filter((name) => name.endsWith('.record'))
      .map((name) => {
        const text = readFileSync(join(dir, name), 'utf8');
        return { path: join(dir, name), text, notes: new Notes().add(text) };
      });
  }

  private processesOf(role: Role): number[] {
    const dataDir = dataDirOf(this.home.databaseDir);
    if (role === 'database') return existsSync(dataDir) ? serverProcesses(dataDir) : [];
    const pid = this.pidOf(role);
    return pid === undefined ? [] : [pid];
  }
}

async function killAll(pids: readonly number[]): Promise<void> {
  for (const pid of pids) signalProcess(pid, 'SIGKILL');
  await waitFor(() => pids.every((pid) => birthMark(pid) === undefined));
}
