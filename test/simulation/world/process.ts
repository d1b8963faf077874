import type { Machine } from './machine.ts';
import { type Event, world } from './world.ts';

export class Process {
  isAlive = true;
  /** While it is stopped, the events that wait for it. */
  held: Event[] | undefined;
  /** It is killed at this many system calls from now, in the middle of whatever it is doing. */
  fuse = Infinity;
  /** What a signal from another process does. Without it, nobody has any business sending one. */
  onSignal: (() => void) | undefined;
  /** They are told whether the kernel lived to close its connections. */
  readonly onDeath = new Set<(cleanly: boolean) => void>();

  constructor(
    readonly name: string,
    readonly machine: Machine,
    readonly pid: number,
    readonly startTicks: number,
  ) {}

  /** Its line in /proc. */
  get status(): string {
    return `${this.pid} (${this.name}) S${' 0'.repeat(18)} ${this.startTicks} 0`;
  }

  end(cleanly = true): void {
    if (!this.isAlive) return;
    this.isAlive = false;
    this.machine.processes.delete(this.pid);
    for (const tell of this.onDeath) tell(cleanly);
  }

  stop(): void {
    this.held ??= [];
  }

  resume(): void {
    const held = this.held ?? [];
    this.held = undefined;
    for (const event of held) world.after(0, this, () => event.run?.());
  }
}

export function currentProcess(): Process {
  if (!world.current) throw new Error('No simulated process is running.');
  return world.current;
}

/** Marks a call that touches the outside. A process that is dead, or dies here, has no more effects. */
export function survivesCall(): boolean {
  const caller = currentProcess();
  if (caller.isAlive && caller.fuse-- <= 0) {
    world.note('killed in mid-step');
    caller.end();
  }
  return caller.isAlive;
}

/** A call that takes a moment, and that the process may not live to see the end of. */
export function inBackground<T>(work: () => T, ms = world.dice.between(0, 1)): Promise<T> {
  return new Promise((resolve, reject) => {
    world.after(ms, currentProcess(), () => {
      try {
        resolve(work());
      } catch (error) {
        reject(error);
      }
    });
  });
}

export function systemError(code: string, subject: string): Error {
  return Object.assign(new Error(`${code}: ${subject}`), { code });
}
