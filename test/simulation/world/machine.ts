import { Disk } from './disk.ts';
import { Process } from './process.ts';
import { world } from './world.ts';

export const START = Date.parse('2027-05-10T02:59:57+09:00');

const FIRST_PID = 100;

export class Machine {
  readonly disk = new Disk(() => this.wallTime);
  readonly processes = new Map<number, Process>();
  /** Those that it cannot reach, nor be reached by. */
  readonly cutOffFrom = new Set<Machine>();
  readonly onClockSet = new Set<() => void>();
  boots = 0;
  private clockOffset = 0;
  private highestOffset = 0;
  private ticks = 0;

  constructor(readonly name: string) {}

  get wallTime(): number {
    return START + world.now + this.clockOffset;
  }

  /** What its clock would say had it never been set back. */
  get latestWallTime(): number {
    return START + world.now + this.highestOffset;
  }

  /** IDs are used again at once, and after a reboot even with the same start times. */
  spawn(name: string): Process {
    let pid = FIRST_PID;
    while (this.processes.has(pid)) pid++;
    const process = new Process(name, this, pid, this.ticks++);
    this.processes.set(pid, process);
    return process;
  }

  reaches(other: Machine): boolean {
    return !this.cutOffFrom.has(other) && !other.cutOffFrom.has(this);
  }

  setClock(byMs: number): void {
    this.clockOffset += byMs;
    this.highestOffset = Math.max(this.highestOffset, this.clockOffset);
    for (const tell of [...this.onClockSet]) tell();
  }

  cutPower(): void {
    for (const process of [...this.processes.values()]) process.end(false);
    this.disk.loseUnsynced();
    this.boots++;
    this.ticks = 0;
    for (let count = world.dice.between(0, 6); count > 0; count--) this.spawn('stranger');
  }
}
