import { hasEnded } from '@yakan/core-model';
import { createLogUpdate } from 'log-update';
import { coloursFor } from '../../../terminal/colours.ts';
import { printNote } from '../../../terminal/output.ts';
import type { Scene, Scenes } from '../scene.ts';
import { changeLines } from './change-lines.ts';
import { treeLines } from './tree.ts';

/** How often the running times are drawn anew. That asks the manager nothing. */
const TICK_MS = 100;
const TICK_MS_A_UNIT = 0.1;

/** Left free for the cursor, and for terminals that draw the tree's lines two columns wide. */
const MARGIN = { rows: 2, columns: 4 };

export interface Progress {
  /** Shows the scenes, and gives the first in which the subject has ended or `isLast` holds. */
  follow(scenes: Scenes, isLast?: (scene: Scene) => boolean | Promise<boolean>): Promise<Scene>;
  note(text: string): void;
}

interface Display {
  show(scene: Scene): void;
  /** Takes away whatever would be drawn over. */
  clear(): void;
}

/** Progress goes to standard error: a live tree on a terminal, which is gone afterwards, and plain lines otherwise. */
export async function showProgress<Result>(body: (progress: Progress) => Promise<Result>): Promise<Result> {
  const { isTTY, rows, columns } = process.stderr;
  const display = isTTY && rows > 0 && columns > 0 && process.env.TERM !== 'dumb' ? liveTree() : plainLines();
  let latest: Scene | undefined;
  try {
    return await body({
      async follow(scenes, isLast) {
        for (;;) {
          const { value: scene } = await scenes.next();
          const ended = hasEnded(scene.top.status);
          // What was over before the first look has a result, and no progress.
          if (latest ?? !ended) display.show(scene);
          latest = scene;
          if (ended || (await isLast?.(scene))) return scene;
        }
      },
      note(text) {
        display.clear();
        printNote(text);
        if (latest) display.show(latest);
      },
    });
  } finally {
    display.clear();
  }
}

function plainLines(): Display {
  let before: Scene | undefined;
  return {
    show(scene) {
      const lines = changeLines(before, scene, coloursFor(process.stderr));
      if (lines.length > 0) printNote(lines.join('\n'));
      before = scene;
    },
    clear: () => undefined,
  };
}

function liveTree(): Display {
  const terminal = process.stderr;
  // With the cursor left alone, no way of dying can leave the terminal without one.
  const update = createLogUpdate(terminal, { showCursor: true });
  const arrivals = new WeakMap<Scene, number>();
  let ticking: NodeJS.Timeout | undefined;
  return {
    show(scene) {
      // Running times go by the manager's clock, which may differ from this host's.
      const arrivedAt = arrivals.get(scene) ?? performance.now();
      arrivals.set(scene, arrivedAt);
      const draw = (): void => {
        const screen = { rows: terminal.rows - MARGIN.rows, columns: terminal.columns - MARGIN.columns };
        const nowMs = Date.parse(scene.at) + performance.now() - arrivedAt;
        update(treeLines(scene, coloursFor(terminal), nowMs, screen).join('\n'));
      };
      clearInterval(ticking);
      ticking = setInterval(draw, TICK_MS + scene.units.length * TICK_MS_A_UNIT).unref();
      draw();
    },
    clear() {
      clearInterval(ticking);
      update.clear();
    },
  };
}
