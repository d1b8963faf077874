import { WORST_NORMAL_CODE } from '../estate.ts';
import { scene } from '../scene.ts';
import type { File } from '../world/disk.ts';
import type { Machine } from '../world/machine.ts';
import type { Process } from '../world/process.ts';
import { world } from '../world/world.ts';

const KILLED_CODE = 137;
const RECORD = /(\/[^\s']*\/([^\s'/]+)\.record)/;

/** Acts as the supervisor's script does: the same notes, in the same order, with time passing between them. */
export class SupervisorShell {
  readonly process: Process;
  private isBusy = false;
  private hasInput = true;

  constructor(
    private readonly machine: Machine,
    private readonly tellAgent: (text: string) => void,
  ) {
    this.process = machine.spawn('supervisor');
  }

  read(command: string): void {
    const [, path, attemptId] = RECORD.exec(command) ?? [];
    if (!path) return;
    this.isBusy = true;
    this.soon(this.process, () => {
      const { disk } = this.machine;
      const record = disk.find(path) ?? (disk.isFull ? undefined : disk.create(path));
      if (this.record(record, 'taken')) return this.soon(this.process, () => this.fork(record, attemptId));
      this.tellAgent('refused spool\nexit 1\n');
      this.rest();
    });
  }

  endOfInput(): void {
    this.hasInput = false;
    if (!this.isBusy) this.soon(this.process, () => this.isBusy || this.process.end());
  }

  private fork(record: File, attemptId: string): void {
    const { dice } = world;
    const job = this.machine.spawn('job');
    const exit = (code: number) => {
      job.end();
      this.soon(this.process, () => {
        this.note(record, `exit ${code}`);
        this.rest();
      });
    };
    this.soon(job, () => {
      job.onSignal = () => exit(KILLED_CODE);
      if (!this.note(record, `started ${job.status}`)) {
        this.note(record, 'refused spool');
        return exit(1);
      }
      const launch = scene.witness.launched(attemptId, this.machine);
      const end = (code: number) => {
        scene.witness.exited(launch, code);
        exit(code);
      };
      job.onSignal = () => {
        scene.witness.signalled(launch);
        end(KILLED_CODE);
      };
      // Each launch has a code of its own, so that a result cannot pass for another's.
      const code = dice.between(1, WORST_NORMAL_CODE) + (dice.chance(0.1) ? WORST_NORMAL_CODE : 0);
      world.after(dice.spread(1, 8000), job, () => end(code));
    });
  }

  private rest(): void {
    this.isBusy = false;
    if (!this.hasInput) this.endOfInput();
  }

  /** Says whether it reached the record. The agent hears it either way. */
  private note(record: File, line: string): boolean {
    this.tellAgent(`${line}\n`);
    return this.record(record, line);
  }

  private record(record: File, line: string): boolean {
    const { disk } = this.machine;
    if (disk.isFull) return false;
    disk.write(record, `${line}\n`);
    return true;
  }

  private soon(process: Process, act: () => void): void {
    world.after(world.dice.spread(1, 30) - 1, process, act);
  }
}
