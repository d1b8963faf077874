import { setTimeout as sleep } from 'node:timers/promises';

type Truthy<Value> = Exclude<Value, false | 0 | '' | null | undefined>;

/** Gives the first truthy value of the condition. The time limit only bounds a hang. */
export async function waitFor<Value>(
  condition: () => Value | Promise<Value>,
  { timeoutMs = 60_000 } = {},
): Promise<Truthy<Value>> {
  const deadline = performance.now() + timeoutMs;
  for (let pauseMs = 5; ; pauseMs = Math.min(pauseMs * 1.5, 200)) {
    const value = await condition();
    if (value) return value as Truthy<Value>;
    if (performance.now() > deadline) throw new Error(`Timed out waiting for ${String(condition)}`);
    await sleep(pauseMs);
  }
}
