import { dateText } from '../blueprint.ts';
import { Broken } from '../broken.ts';
import type { Model } from '../model/model.ts';
import type { RunRecord } from '../model/run-record.ts';
import type { Taken } from '../service.ts';

export interface Prediction {
  /** Who said it, and in what words. */
  readonly source: string;
  readonly root: string;
  /** The root jobnet, or a unit within it. */
  readonly path: string;
  readonly day: number;
  readonly runs: boolean;
  /** When it is to start, at the earliest. */
  readonly at?: number;
  /** It is about the run at that time, and not about the whole day. */
  readonly isOfOneRun?: boolean;
}

/** What previews and "why?" have said of the days to come. It stands until an operator changes something. */
export class Predictions {
  private standing: (Prediction & { readonly before: ReadonlySet<RunRecord> })[] = [];

  add(prediction: Prediction, model: Model): void {
    const before = new Set(model.runs.filter(({ phase }) => phase !== 'pending'));
    this.standing.push({ ...prediction, before });
  }

  withdraw(root?: string): void {
    this.standing = this.standing.filter((each) => root !== undefined && each.root !== root);
  }

  follow({ started }: Taken, model: Model): void {
    for (const { execId, path: job } of started) {
      const run = model.run(execId);
      const denied = this.standing.find(
        ({ runs, path, day, at, isOfOneRun, before }) =>
          !runs &&
          day === run.day &&
          (!isOfOneRun || at === run.at) &&
          `${job}/`.startsWith(`${path}/`) &&
          !before.has(run) &&
          !before.has(run.monitor),
      );
      if (denied) throw new Broken('preview', `${denied.source}, but ${job} starts in ${execId}`);
    }
  }

  /** A run that was promised has been made. It may have to wait, or be skipped on the record. */
  checkPromised(model: Model, now: number): void {
    for (const { source, root, day, runs, at } of this.standing) {
      if (!runs || at > now) continue;
      const isKept = model.runs.some(
        (run) =>
          run.path === root &&
          !run.isRemoved &&
          (run.day === day || (run.phase === 'pending' && run.firstDay < day && run.at !== undefined)),
      );
      if (!isKept) throw new Broken('preview', `${source}, but ${root} has no run of ${dateText(day)}`);
    }
  }
}
