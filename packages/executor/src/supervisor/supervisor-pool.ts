import type { Environment } from '../launch/job-environment.ts';
import type { Launch } from '../launch/plan-launch.ts';
import type { AttemptFiles } from '../spool/spool.ts';
import type { Host } from './host.ts';
import { jobCommand, supervisorEnvironment, type JobCommand } from './supervisor-script.ts';
import { Supervisor } from './supervisor.ts';

/** Keeps supervisors between jobs, since starting one means forking Node. */
export class SupervisorPool {
  private readonly environment: Environment;
  private readonly busy = new Set<Supervisor>();
  private readonly leaving = new Set<Promise<void>>();
  /** Longest unused first. */
  private idle: Supervisor[] = [];
  private size = 0;

  constructor(
    private readonly host: Host,
    inherited: Environment,
  ) {
    this.environment = supervisorEnvironment(inherited);
  }

  commandFor(launch: Launch, files: AttemptFiles): JobCommand {
    return jobCommand(this.host, this.environment, launch, files);
  }

  async take(niceOffset: number): Promise<Supervisor> {
    const ready = this.idle.findLast(
      (supervisor) => supervisor.isIdle && supervisor.niceOffset === niceOffset,
    );
    this.idle = this.idle.filter((supervisor) => supervisor.isIdle && supervisor !== ready);
    const supervisor = ready ?? (await Supervisor.start(this.host, this.environment, niceOffset));
    this.busy.add(supervisor);
    this.trim();
    return supervisor;
  }

  giveBack(supervisor: Supervisor): void {
    if (this.busy.delete(supervisor)) this.idle.push(supervisor);
    this.trim();
  }

  resize(size: number): void {
    this.size = size;
    this.trim();
  }

  /** Busy supervisors go on alone. It may be called again for those that were started meanwhile. */
  async close(): Promise<void> {
    for (const supervisor of [...this.idle.splice(0), ...this.busy]) this.dismiss(supervisor);
    this.busy.clear();
    await Promise.all(this.leaving);
  }

  private trim(): void {
    const surplus = this.idle.length + this.busy.size - this.size;
    for (const supervisor of this.idle.splice(0, surplus)) this.dismiss(supervisor);
  }

  private dismiss(supervisor: Supervisor): void {
    const left: Promise<void> = supervisor.dismiss().finally(() => this.leaving.delete(left));
    this.leaving.add(left);
  }
}
