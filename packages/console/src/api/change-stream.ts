import { useEffect, useState } from 'react';
import { call, isOutage, type Response } from './call.ts';
import { type Follows, queryClient } from './queries.ts';
import { noteManagerTime } from './manager-time.ts';

/** Above the time for which the manager holds a poll. */
const SILENCE_MS = 30_000;
const RETRY_MS = 1500;
/** A page rests this many times as long as its answers took, so a busy manager is asked less. */
const REST = { factor: 4, leastMs: 400, mostMs: 10_000 };

/** Keeps the page's answers fresh through one long poll. Gives the time since which that has failed, if it has. */
export function useChangeStream(service: string): number | undefined {
  const [lostAt, setLostAt] = useState<number>();
  useEffect(() => {
    const stop = new AbortController();
    void follow(service, stop.signal, (isLive) =>
      setLostAt((at) => (isLive ? undefined : (at ?? Date.now()))),
    );
    return () => stop.abort();
  }, [service]);
  return lostAt;
}

async function follow(service: string, stop: AbortSignal, report: (isLive: boolean) => void): Promise<void> {
  const isStopped = (): boolean => stop.aborted;
  let seen: string | undefined;
  while (!isStopped()) {
    await untilVisible();
    try {
      const signal = AbortSignal.any([stop, AbortSignal.timeout(SILENCE_MS)]);
      const changes = await call('console/changes', { service, seen }, signal);
      seen = changes.cursor;
      noteManagerTime(changes.now);
      report(true);
      const began = performance.now();
      await refresh(changes);
      await pause(Math.min(REST.mostMs, Math.max(REST.leastMs, (performance.now() - began) * REST.factor)));
    } catch {
      if (isStopped()) return;
      seen = undefined;
      report(false);
      await pause(RETRY_MS);
    }
  }
}

async function refresh({ everything, definitions, runs }: Response<'console/changes'>): Promise<void> {
  const isOutdated = (follows: Follows = 'nothing'): boolean => {
    if (everything || follows === 'nothing') return everything;
    if (definitions || follows === 'definitions') return definitions;
    return follows === 'runs' ? runs.length > 0 : runs.includes(follows.run);
  };
  const filter: Parameters<typeof queryClient.isFetching>[0] = {
    predicate: ({ meta, state }) => isOutdated(meta?.follows) || isOutage(state.error),
  };
  // An answer that is on its way may be older than the change, so it is awaited and asked for again.
  const isUnderWay = queryClient.isFetching(filter) > 0;
  const refreshed = async (): Promise<void> => {
    if (isUnderWay)
      await queryClient.refetchQueries({ ...filter, fetchStatus: 'fetching' }, { cancelRefetch: false });
    await queryClient.invalidateQueries(filter);
  };
  await Promise.race([refreshed(), pause(REST.mostMs)]);
}

/** A browser has six connections to a host, which tabs in the background must not use up. */
async function untilVisible(): Promise<void> {
  while (document.hidden)
    await new Promise((resolve) => document.addEventListener('visibilitychange', resolve, { once: true }));
}

function pause(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}
