import { instant, SECOND_MS } from '@yakan/core-model';
import { deleteTroubles, insertTroubles, loadTroubles, type TroubleRow } from '@yakan/store';
import type { WithEvents } from '../events/events.ts';
import { TROUBLE_KINDS } from './kinds.ts';
import { troubleEvent } from './trouble-event.ts';
import type { Trouble, TroubleKind, TroubleReport, TroubleSources } from './trouble.ts';

const LOOK_EVERY_MS = 10 * SECOND_MS;

const OCCASIONS = new Set(Object.values(TROUBLE_KINDS).flatMap(({ after = [] }) => after));

export type WithTroubles = Readonly<{ troubles: Troubles }>;

/**
 * Looks for every kind of trouble. A new one is stored in the commit of its event, and forgotten when a look
 * no longer finds it, so each occurrence has one event whatever becomes of the manager.
 */
export class Troubles {
  /** What watches have missed, from when their hosts say so until it is stored as a trouble. */
  readonly losses = new Set<TroubleReport>();
  private readonly found = new Map<string, readonly Trouble[]>();
  private readonly failing = new Set<string>();
  private latest = Promise.resolve();
  private coming?: Promise<void>;
  private isStopped = false;
  private cancelWake = (): void => undefined;

  constructor(private readonly deps: TroubleSources & WithEvents) {}

  /** The troubles as of the last look, whoever may view them. */
  get current(): Trouble[] {
    return [...this.found.values()].flat().filter(({ isSettled }) => !isSettled);
  }

  /** The last look saw and stored every kind. */
  get isWatching(): boolean {
    return this.failing.size === 0;
  }

  start(): void {
    for (const service of this.deps.services) {
      service.onCommit((_state, batch) => {
        if (batch?.effects.some((effect) => effect.kind === 'log' && OCCASIONS.has(effect.entry.occasion)))
          void this.look();
      });
    }
    this.lookRegularly();
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    this.cancelWake();
    await this.latest;
  }

  /** Resolves after a look that began after the call, and never rejects. Callers share one. */
  look(): Promise<void> {
    this.coming ??= this.latest = this.latest.then(async () => {
      this.coming = undefined;
      if (!this.isStopped) await this.lookAtAll();
    });
    return this.coming;
  }

  private lookRegularly(): void {
    const { clock } = this.deps;
    this.cancelWake = clock.wakeAt(instant(clock.now() + LOOK_EVERY_MS), () => this.lookRegularly());
    void this.look();
  }

  /** A kind that cannot be looked for hides no other. */
  private async lookAtAll(): Promise<void> {
    const { db, services, logger } = this.deps;
    const stored = loadTroubles(
      db,
      services.map(({ name }) => name),
    );
    for (const [name, kind] of Object.entries(TROUBLE_KINDS)) {
      try {
        await this.lookFor(name, kind, await stored);
        this.failing.delete(name);
      } catch (err) {
        if (!this.failing.has(name) && !this.isStopped)
          logger.warn({ err, kind: name }, 'cannot look for a kind of trouble; trying again');
        this.failing.add(name);
      }
    }
  }

  private async lookFor(name: string, kind: TroubleKind, stored: readonly TroubleRow[]): Promise<void> {
    const { deps } = this;
    const idOf = ({ service, key }: Pick<TroubleRow, 'service' | 'key'>): string => `${service} ${key}`;
    const before = new Map(stored.filter((row) => row.kind === name).map((row) => [idOf(row), row]));
    const reports = await kind.find(
      { ...deps, losses: this.losses },
      [...before.values()].map(({ body }) => body as Trouble),
    );
    const now = new Map<string, TroubleRow & { body: Trouble }>();
    for (const report of reports) {
      const { key, unit, level = kind.level } = report;
      const service = unit?.service ?? deps.services[0]?.name ?? '';
      const known = before.get(idOf({ service, key }))?.body as Trouble | undefined;
      const since = known?.since ?? report.since ?? deps.clock.now();
      now.set(idOf({ service, key }), {
        service,
        kind: name,
        key,
        body: { ...report, kind: name, level, since },
      });
    }
    // Troubles are shown even if they cannot be stored, as when the trouble is the database's disk.
    this.found.set(
      name,
      [...now.values()].map(({ body }) => body),
    );

    await deleteTroubles(
      deps.db,
      [...before.values()].filter((row) => !now.has(idOf(row))),
    );
    const fresh = [...now.values()].filter((row) => !before.has(idOf(row)));
    if (fresh.length === 0) return;
    const events = fresh.map(({ body }) => troubleEvent(body, kind, deps));
    await deps.events.publish(events, (tx) => insertTroubles(tx, fresh));
    for (const { message } of events) deps.logger.warn({ kind: name }, message);
  }
}
