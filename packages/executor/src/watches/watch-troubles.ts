import type { Message } from '@yakan/core-model';
import {
  AGENT_LOSS_ROUTE,
  type BlindWatch,
  type Loss,
  type LossRequest,
  type WatchName,
} from '@yakan/protocol/agent/watches.ts';
import type { ManagerLink } from '../link/manager-link.ts';
import type { TroubleReports } from './watch-loop.ts';

/** The watches of one share go blind together, and are told of together. */
const GATHER_MS = 100;

/**
 * What the manager hears of watches that cannot do their work. Every poll lists those that are blind, so
 * neither side has anything to save. A loss is saved with its watch until the manager has stored it.
 */
export class WatchTroubles {
  private readonly blindOnes = new Map<string, BlindWatch>();
  private listener: (() => void) | undefined;
  private gathering: NodeJS.Timeout | undefined;

  constructor(private readonly link: ManagerLink) {}

  get blind(): BlindWatch[] {
    return [...this.blindOnes.values()];
  }

  /** Tells when a watch has gone blind, or sees again. */
  onChange(listener: () => void): void {
    this.listener = listener;
  }

  /** For one watch. Its losses are offered until the signal. */
  of(watch: WatchName, signal: AbortSignal): TroubleReports {
    return {
      blind: (reason) => this.note(watch, reason),
      lost: (losses) => this.send(watch, losses, signal),
    };
  }

  private note(watch: WatchName, reason: Message | undefined): void {
    const wasBlind = this.blindOnes.has(watch.id);
    if (reason) this.blindOnes.set(watch.id, { watch, reason });
    else this.blindOnes.delete(watch.id);
    if (wasBlind === (reason !== undefined)) return;
    this.gathering ??= setTimeout(() => {
      this.gathering = undefined;
      this.listener?.();
    }, GATHER_MS).unref();
  }

  private async send(watch: WatchName, losses: readonly Loss[], signal: AbortSignal): Promise<boolean> {
    const { link } = this;
    const request: LossRequest = { watch, losses };
    return (await link.persist(() => link.post(AGENT_LOSS_ROUTE, request, signal), signal)) !== undefined;
  }
}
