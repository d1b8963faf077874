import type { Dispatch } from '@yakan/scheduler';

export interface QueueLoad {
  /** All that have not ended, held ones included. */
  readonly jobs: number;
  /** Those of them that have been given to an agent. */
  readonly placed: number;
}

/** What the open dispatches take up of queues and exclusive resources. */
export class QueueLoads {
  private readonly loads = new Map<string, QueueLoad>();
  private readonly holders = new Map<string, Set<Dispatch>>();

  of(queue: string): QueueLoad {
    return this.loads.get(queue) ?? { jobs: 0, placed: 0 };
  }

  /** Jobs that were given up on are among them, since they may still be running. */
  holdersOf(resource: string): Dispatch[] {
    return [...(this.holders.get(resource) ?? [])];
  }

  count(dispatch: Dispatch, by: 1 | -1): void {
    const { destination, placement, abandoned } = dispatch;
    if (destination.kind !== 'queue') return;
    const { name, ofAgent, resource } = destination;
    if (!ofAgent && !abandoned) {
      const { jobs, placed } = this.of(name);
      this.loads.set(name, { jobs: jobs + by, placed: placed + (placement ? by : 0) });
    }
    if (resource === undefined || !placement) return;
    const holders = this.holders.get(resource) ?? new Set();
    if (by > 0) this.holders.set(resource, holders.add(dispatch));
    else if (holders.delete(dispatch) && holders.size === 0) this.holders.delete(resource);
  }
}
