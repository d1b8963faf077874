import { Ticker } from './ticker.ts';
import { type LoopParts, WatchLoop } from './watch-loop.ts';

const quiet = () => undefined;

/** Each look finds the next number. */
function counting(parts: Partial<LoopParts<number>>, failsAt = Infinity) {
  return new WatchLoop<number>({
    watcher: {
      intervalSeconds: 0,
      async look(state) {
        const next = Number(state ?? 0) + 1;
        if (next === failsAt) throw new Error('the mount is gone');
        return { state: next, events: [next] };
      },
    },
    ticker: new Ticker(),
    logger: { info: quiet, warn: quiet, error: quiet },
    reports: { blind: quiet, lost: async () => true },
    retryForMs: Infinity,
    save: async () => undefined,
    send: async () => undefined,
    ...parts,
  });
}

it('sends nothing that it could not save, and looks again from the saved state', async () => {
  const stop = new AbortController();
  const steps: string[] = [];
  await counting({
    async save({ state }) {
      steps.push(`save ${state}`);
      if (steps.length === 1) throw new Error('the disk is full');
    },
    async send(events, first) {
      steps.push(`send ${events} as ${first}`);
      stop.abort();
    },
  }).run(stop.signal, true);
  expect(steps).toEqual(['save 1', 'save 1', 'send 1 as 1']);
});

it('gives up only when the manager has every earlier event', async () => {
  const acknowledged: number[] = [];
  const send = async (events: readonly number[]) => {
    while (!loop.trouble) await new Promise(setImmediate);
    acknowledged.push(...events);
  };
  const loop = counting({ retryForMs: 0, send }, 4);
  await expect(loop.run(new AbortController().signal, true)).rejects.toThrow('the mount is gone');
  expect(acknowledged).toEqual([1, 2, 3]);
});
