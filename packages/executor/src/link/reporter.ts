import { type AttemptId, SECOND_MS } from '@yakan/core-model';
import {
  AGENT_REPORT_ROUTE,
  type Report,
  type ReportRequest,
  type ReportResponse,
} from '@yakan/protocol/agent/protocol.ts';
import { reportResponse } from '@yakan/protocol/agent/schemas/reports.ts';
import type { FiredReport } from '@yakan/protocol/agent/watches.ts';
import type { ManagerLink } from './manager-link.ts';

/** A start waits this long for its end, so that a short job costs the manager one commit and not two. */
const START_LINGER_MS = 25;
/** While jobs queue for slots, a successor would only join them, so reports gather and share a commit. */
const BACKLOG_LINGER_MS = 50;
const BATCH_REPORTS = 200;
const BATCH_CHARACTERS = 200_000;
const LAST_DELIVERY_MS = 2 * SECOND_MS;

/** Delivers reports, one request at a time: whatever gathers meanwhile goes in the next. */
export class Reporter {
  /** An attempt's end replaces its start. */
  private readonly pending = new Map<string, Report>();
  /** The keys of those that wait for the timer, or for another to take them along. */
  private readonly lingering = new Set<string>();
  private readonly awaited = new Map<Report, (isFull: boolean) => void>();
  private readonly giveUp = new AbortController();
  private delivery: Promise<void> | undefined;
  private linger: NodeJS.Timeout | undefined;
  private stopping = false;

  constructor(
    private readonly link: ManagerLink,
    private readonly onEndAcknowledged: (attemptId: AttemptId) => void,
    private readonly hasBacklog: (attemptId: AttemptId) => boolean = () => false,
  ) {}

  send(report: Report): void {
    this.pending.set(keyOf(report), report);
    const hasBacklog = this.hasBacklog(report.attemptId);
    if (report.kind === 'ended' && !hasBacklog) return this.flush();
    this.lingering.add(keyOf(report));
    this.linger ??= setTimeout(() => this.flush(), hasBacklog ? BACKLOG_LINGER_MS : START_LINGER_MS);
  }

  /** Resolves when the last is acknowledged, with whether the watch should pause. Never if the agent stops first. */
  sendInOrder(reports: readonly FiredReport[]): Promise<boolean> {
    for (const report of reports) this.pending.set(keyOf(report), report);
    this.flush();
    const last = reports.at(-1);
    return new Promise((resolve) => (last ? this.awaited.set(last, resolve) : resolve(false)));
  }

  /** Makes a last, brief try. What stays undelivered is in the spool for the next agent. */
  async stop(): Promise<void> {
    this.stopping = true;
    this.flush();
    const deadline = setTimeout(() => this.giveUp.abort(), LAST_DELIVERY_MS);
    await this.delivery;
    clearTimeout(deadline);
  }

  private flush(): void {
    clearTimeout(this.linger);
    this.linger = undefined;
    this.lingering.clear();
    this.delivery ??= this.deliver();
  }

  private async deliver(): Promise<void> {
    // Jobs that ended in the same turn of the event loop share a request.
    await new Promise(setImmediate);
    while (this.isDue() && !this.giveUp.signal.aborted) {
      const delivered = await this.link.persist(() => this.postBatch(), this.giveUp.signal);
      for (const report of delivered?.reports ?? []) {
        if (this.pending.get(keyOf(report)) === report) this.pending.delete(keyOf(report));
        this.awaited.get(report)?.(delivered?.full.includes(report.attemptId) === true);
        this.awaited.delete(report);
        if (report.kind === 'ended') this.onEndAcknowledged(report.attemptId);
      }
    }
    this.delivery = undefined;
  }

  private isDue(): boolean {
    for (const key of this.pending.keys()) if (!this.lingering.has(key)) return true;
    return false;
  }

  private async postBatch(): Promise<ReportRequest & ReportResponse> {
    const reports: Report[] = [];
    let characters = 0;
    for (const report of this.pending.values()) {
      reports.push(report);
      characters += JSON.stringify(report).length;
      if (reports.length === BATCH_REPORTS || characters > BATCH_CHARACTERS) break;
    }
    try {
      const answer = await this.link.post(AGENT_REPORT_ROUTE, { reports }, this.giveUp.signal);
      return { reports, ...reportResponse.parse(JSON.parse(answer || '{}') ?? {}) };
    } catch (error) {
      if (this.stopping) this.giveUp.abort();
      throw error;
    }
  }
}

function keyOf(report: Report): string {
  return report.kind === 'fired' ? `${report.attemptId} ${report.sequence}` : report.attemptId;
}
