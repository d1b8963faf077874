import { currentProcess } from '../world/process.ts';
import { type Event, world } from '../world/world.ts';

/** Stands in for Node's `Timeout`. */
export class Timer {
  private event: Event | undefined;

  constructor(
    private readonly fire: () => void,
    private readonly ms: number,
    private readonly repeats = false,
  ) {
    this.refresh();
  }

  refresh(): this {
    this.cancel();
    this.event = world.after(Math.ceil(this.ms), currentProcess(), () => {
      if (this.repeats) this.refresh();
      this.fire();
    });
    return this;
  }

  cancel(): void {
    if (this.event) this.event.run = undefined;
  }

  ref(): this {
    return this;
  }

  unref(): this {
    return this;
  }
}

/** That of `node:timers/promises`. */
export function setTimeout<T>(ms: number, value?: T, { signal }: { signal?: AbortSignal } = {}): Promise<T> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const abort = () => {
      timer.cancel();
      reject(signal.reason);
    };
    const timer = new Timer(() => {
      signal?.removeEventListener('abort', abort);
      resolve(value);
    }, ms);
    signal?.addEventListener('abort', abort, { once: true });
  });
}
