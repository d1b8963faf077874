import { useEffect, useState } from 'react';

let aheadMs = 0;

/** The operator's own clock may be off, and "running for 3 min" must not be. */
export function noteManagerTime(now: string): void {
  aheadMs = Date.parse(now) - Date.now();
}

export function managerTime(browserTime = Date.now()): number {
  return browserTime + aheadMs;
}

/** The manager's time in epoch milliseconds, which renders the component again at this interval. */
export function useNow(everyMs = 1000): number {
  const [now, setNow] = useState(() => managerTime());
  useEffect(() => {
    const timer = setInterval(() => setNow(managerTime()), everyMs);
    return () => clearInterval(timer);
  }, [everyMs]);
  return now;
}
