import type { Input, Run } from '../../../../packages/scheduler/src/index.ts';
import type { Dice } from '../../world/dice.ts';
import type { Place } from '../blueprint.ts';
import type { Intent, Model } from '../model/model.ts';
import type { RunRecord } from '../model/run-record.ts';
import { checkConfirmation, confirmationOf } from '../previews/confirmation.ts';
import type { Stage } from '../stage.ts';

/** Something that an operator, or the world, may do in a turn. */
export type Act = (operator: Operator) => void;

export const USER = 'operator';

/** One turn's view of one root jobnet. */
export class Operator {
  constructor(
    readonly stage: Stage,
    readonly dice: Dice,
    readonly path: string,
    readonly counts: Map<string, number>,
  ) {}

  get model(): Model {
    return this.stage.model;
  }

  /** The generations that `ajsshow` lists. */
  get runs(): readonly Run[] {
    return this.stage.view.runsOf(this.path);
  }

  /** Mostly one that the request suits, and now and then any, as a tired operator would. */
  pickRun(suits: (run: Run) => boolean): RunRecord | undefined {
    const { runs, dice } = this;
    return this.model.run(dice.pick(dice.chance(0.05) ? runs : runs.filter(suits))?.execId);
  }

  pickUnit(run: RunRecord, suits: (status: string, place: Place) => boolean): Place | undefined {
    const { view } = this.stage;
    const all = [...run.places.values()].filter(({ parent }) => parent);
    const suited = all.filter((place) =>
      suits(view.unit({ execId: run.execId, path: place.path }).status, place),
    );
    return this.dice.pick(this.dice.chance(0.05) ? all : suited);
  }

  tell(text: string): void {
    this.stage.story?.tell(this.stage.now, text);
  }

  count(what: string): void {
    this.counts.set(what, (this.counts.get(what) ?? 0) + 1);
  }

  /** Sends a request, now and then with the console's confirmation first. `command` is how it would be typed. */
  request(command: string, operands: string, input: Input, intent?: Intent): boolean {
    const { stage } = this;
    this.tell(`$ ${command} ${operands}`);
    const isConfirmed = this.dice.chance(0.3);
    const shown = isConfirmed ? confirmationOf(stage, input) : undefined;
    const accepted = (): void => {
      this.count(command);
      stage.predictions.withdraw('path' in input || 'unit' in input ? this.path : undefined);
      intent?.accepted?.();
    };
    const taken = stage.take(input, { ...intent, accepted });
    if (isConfirmed) checkConfirmation(stage, shown, taken);
    return taken !== undefined;
  }
}
