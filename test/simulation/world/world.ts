/**
 * One thread plays every process. An event belongs to one of them, and all the promise callbacks that it
 * sets off run before the next event does. No promise is shared between processes, so `world.current` is
 * always the process whose code is running, and a killed one simply never gets another event.
 */
import { setImmediate as afterCallbacks } from 'node:timers/promises';
import { Dice } from './dice.ts';
import type { Process } from './process.ts';

export interface Event {
  readonly at: number;
  /** Absent for what the world itself does. */
  readonly owner: Process | undefined;
  run: (() => void) | undefined;
}

/** That of the seed being run. */
export let world: World;

export class World {
  readonly dice: Dice;
  /** True milliseconds since the start, which no clock jump changes. */
  now = 0;
  steps = 0;
  current: Process | undefined;
  readonly trace: string[] = [];
  /** How often each thing of note happened, which shows that the faults do reach the code. */
  readonly counts = new Map<string, number>();
  violation: string | undefined;
  /** Latest first. */
  private readonly events: Event[] = [];

  private constructor(seed: number) {
    this.dice = new Dice(seed);
  }

  static begin(seed: number): World {
    return (world = new World(seed));
  }

  after(ms: number, owner: Process | undefined, run: () => void): Event {
    const event = { at: this.now + Math.max(0, ms), owner, run };
    const place = this.events.findLastIndex(({ at }) => at > event.at) + 1;
    this.events.splice(place, 0, event);
    return event;
  }

  /** Takes events until `isDone`, a violation or the time limit, and says whether it was the first. */
  async run(limit: number, check: () => void, isDone = () => false): Promise<boolean> {
    while (this.violation === undefined && !isDone()) {
      const event = this.events.at(-1);
      if (!event || event.at > limit) {
        this.now = limit;
        return false;
      }
      this.events.pop();
      const { owner, run } = event;
      if (!run || owner?.isAlive === false) continue;
      this.now = event.at;
      if (owner?.held) {
        owner.held.push(event);
        continue;
      }
      this.steps++;
      this.current = owner;
      try {
        run();
      } catch (error) {
        this.uncaught(error);
      }
      await afterCallbacks();
      this.current = undefined;
      check();
    }
    return this.violation === undefined;
  }

  note(what: string, details = ''): void {
    this.counts.set(what, (this.counts.get(what) ?? 0) + 1);
    this.trace.push(
      `${(this.now / 1000).toFixed(3).padStart(9)} ${this.current?.name ?? '-'}: ${what} ${details}`,
    );
  }

  /** Not thrown, since the code under test could catch it. */
  violate(invariant: string, details: string): void {
    this.note('VIOLATION', `${invariant}: ${details}`);
    this.violation ??= `${invariant}: ${details}`;
  }

  /** What would have ended a real process. */
  uncaught(error: unknown): void {
    if (this.current?.isAlive === false) return;
    this.violate('no process dies of its own fault', error instanceof Error ? `${error.stack}` : `${error}`);
  }
}
