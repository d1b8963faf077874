import { setTimeout as sleep } from 'node:timers/promises';
import { formatInstant, SECOND_MS } from '@yakan/core-model';
import type { ExecId } from '@yakan/scheduler';
import { z } from 'zod';
import { visibilityOf } from '../access/visibility.ts';
import { shuttingDown } from '../loop/scheduler-service.ts';
import { nextCommit } from '../loop/watch.ts';
import { findService } from '../manager.ts';
import { serviceOperation } from '../operation/operation.ts';
import { ChangeFeed } from './change-feed.ts';

/** Short enough for proxies, and for a revoked session to be noticed. */
const HOLD_MS = 20 * SECOND_MS;
/** Between two looks at commits that did not concern the caller. */
const REST_MS = 250;

export interface Changes {
  readonly cursor: string;
  readonly now: string;
  readonly everything: boolean;
  readonly definitions: boolean;
  readonly runs: readonly ExecId[];
}

/** Answers when something that the caller may view has changed since the cursor `seen`, or with nothing after a while. */
export const waitForChanges = serviceOperation(
  { name: 'console/changes', need: 'view' },
  { seen: z.string().max(100).optional() },
  async ({ manager, service, signal }, { seen }): Promise<Changes> => {
    const feed = ChangeFeed.of(findService(manager, service.name));
    const over = new AbortController();
    const end = (): void => over.abort();
    const timer = setTimeout(end, HOLD_MS);
    signal.addEventListener('abort', end);
    try {
      const visibility = await service.read(visibilityOf);
      for (;;) {
        const { runs, ...changed } = feed.since(seen);
        const visible = runs.filter(({ path }) => (path ? visibility.sees(path) : visibility.seesWhole('/')));
        if (signal.aborted) throw shuttingDown();
        if (changed.definitions || visible.length > 0 || over.signal.aborted) {
          const now = formatInstant(manager.clock.now(), manager.rules.zone);
          return { ...changed, now, runs: visible.map(({ execId }) => execId) };
        }
        if (await nextCommit(service, over.signal, () => true)) await sleep(REST_MS);
      }
    } finally {
      clearTimeout(timer);
    }
  },
);
