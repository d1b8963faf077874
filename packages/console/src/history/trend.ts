const LEAST_RUNS = 3;
/** Below either of these, a difference is noise. */
const NOTABLE = { share: 0.2, ms: 1000 };

export function median(values: readonly number[]): number | undefined {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  const [low, high] = [sorted[Math.floor(middle)], sorted[Math.ceil(middle)]];
  return low === undefined || high === undefined ? undefined : (low + high) / 2;
}

/** By what share the last duration exceeds the median of those before it, if that is worth a remark. */
export function slowdown(durations: readonly number[]): number | undefined {
  const [usual, last] = [median(durations.slice(0, -1)), durations.at(-1)];
  if (!usual || last === undefined || durations.length <= LEAST_RUNS) return undefined;
  const share = (last - usual) / usual;
  return Math.abs(share) >= NOTABLE.share && Math.abs(last - usual) >= NOTABLE.ms ? share : undefined;
}
