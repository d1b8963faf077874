import { setTimeout as sleep } from 'node:timers/promises';
import type { UnitPath } from '@yakan/core-model';
import type { RunSummary, UnitSummary } from '@yakan/scheduler';
import type { Api } from '@yakan/server';
import type { Subject } from '../../terminal/job-output/kept-stream.ts';

/** How a subject stands at one moment. */
export interface Scene {
  readonly run: RunSummary;
  readonly at: string;
  readonly top: UnitSummary;
  /** `top` and its contents, parents first. */
  readonly units: readonly UnitSummary[];
  /** The units whose turn has come, but that wait for a time, an operator or another jobnet. */
  readonly waiting: ReadonlySet<UnitPath>;
  /** Nothing that is under way in the service will ever move the run on. */
  readonly stalled: boolean;
}

/** It never ends by itself: the reader leaves when it has seen enough. */
export type Scenes = AsyncGenerator<Scene, never>;

/** The pause between two scenes. It grows with the jobnet, because the manager describes all of it each time. */
const REST_MS = 40;
const REST_MS_A_UNIT = 0.2;

/** The subject now, and after each change. Changes that come close together make one scene. */
export async function* scenesOf({ client, service, execId, unit }: Subject, signal?: AbortSignal): Scenes {
  for (let seen: string | undefined; ;) {
    const snapshot = await client.call('runs/watch', { service, execId, unit, seen }, signal);
    const nextLook = performance.now() + REST_MS + snapshot.run.units.length * REST_MS_A_UNIT;
    seen = snapshot.version;
    yield sceneOf(unit, snapshot);
    await sleep(Math.max(0, nextLook - performance.now()), undefined, { signal });
  }
}

export function sceneOf(unit: UnitPath, { run, at, waiting, stalled }: Api['runs/watch']['response']): Scene {
  const root: UnitSummary = { ...run, code: null, attempts: [] };
  const units = unit === run.path ? [root, ...run.units] : run.units;
  return { run, at, top: units[0] ?? root, units, waiting: new Set(waiting), stalled };
}
