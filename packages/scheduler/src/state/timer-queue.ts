import TinyQueue from 'tinyqueue';

interface Due {
  readonly kind: string;
  readonly dueAt: number;
}

interface Queued<Timer extends Due = Due> {
  readonly key: string;
  readonly timer: Timer;
  readonly serial: number;
}

const STALE_ALLOWANCE = 1000;

/** A start goes before a deadline of the same instant, so that starting on the dot is not late. */
function earliestFirst(a: Queued, b: Queued): number {
  const rank = ({ timer }: Queued): number => ({ release: 0, start: 1 })[timer.kind] ?? 2;
  return a.timer.dueAt - b.timer.dueAt || rank(a) - rank(b) || a.serial - b.serial;
}

/** Finds the earliest of the live timers. Those since cleared or reset are dropped as they surface. */
export class TimerQueue<Timer extends Due> {
  private heap = new TinyQueue<Queued<Timer>>([], earliestFirst);
  private serial = 0;

  constructor(private readonly live: ReadonlyMap<string, Timer>) {}

  add(key: string, timer: Timer): void {
    if (this.heap.length > 2 * this.live.size + STALE_ALLOWANCE) {
      const kept = this.heap.data.filter((queued) => this.isLive(queued));
      this.heap = new TinyQueue(kept, earliestFirst);
    }
    this.heap.push({ key, timer, serial: this.serial++ });
  }

  first(): Timer | undefined {
    for (let top = this.heap.peek(); top; top = this.heap.peek()) {
      if (this.isLive(top)) return top.timer;
      this.heap.pop();
    }
    return undefined;
  }

  private isLive({ key, timer }: Queued): boolean {
    return this.live.get(key) === timer;
  }
}
