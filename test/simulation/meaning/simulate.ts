import { Dice } from '../world/dice.ts';
import { type Blueprint, dateText, pathOf } from './blueprint.ts';
import { Broken } from './broken.ts';
import { outline } from './definitions.ts';
import { drawBlueprint } from './draw-blueprint.ts';
import { mendAll, standBack } from './morning.ts';
import { EDITING } from './operator/editing.ts';
import { IMPORTING } from './operator/importing.ts';
import { MENDING } from './operator/mending.ts';
import { type Act, Operator } from './operator/operator.ts';
import { PLANNING } from './operator/planning.ts';
import { UPSETS, WORLD } from './operator/world.ts';
import { Stage } from './stage.ts';
import { Story } from './story.ts';

/** Each turn has its own dice, so that taking one out leaves the others much as they were. */
interface Turn {
  readonly act: Act;
  readonly path: string;
  readonly seed: number;
}

interface Script {
  readonly blueprint: Blueprint;
  readonly keptGenerations: 1 | 99;
  readonly turns: readonly Turn[];
}

export interface Outcome {
  readonly steps: number;
  readonly error?: Error;
}

const everyRoot =
  (act: (operators: Operator[]) => void): Act =>
  ({ stage, dice, counts, model }) =>
    act(model.blueprint.roots.map((root) => new Operator(stage, dice, pathOf(root), counts)));

/** A story uses only some of the operations, so that those few meet each other often. */
function drawScript(seed: number): Script {
  const dice = new Dice(seed);
  const blueprint = drawBlueprint(dice);
  const paths = blueprint.roots.map(pathOf);
  const turn = (act: Act, path = dice.pick(paths)): Turn => ({ act, path, seed: dice.between(0, 2 ** 30) });
  const operations = [MENDING, PLANNING, EDITING, IMPORTING, UPSETS].flatMap((family) => {
    const share = dice.pick(family === MENDING ? [0.2, 0.5, 0.8] : [0, 0.3, 0.7]);
    return Object.values(family).filter(() => dice.chance(share));
  });
  // Only with several runs on one day does it matter which of them a wait goes by.
  const pace = dice.chance(0.35) ? [PLANNING.runNow, PLANNING.runNow, WORLD.jobsEnd] : [WORLD.timePasses];
  const background = [...Object.values(WORLD), WORLD.jobsEnd, ...pace];
  const turns = paths.map((path) => turn(dice.chance(0.7) ? PLANNING.register : PLANNING.runNow, path));
  for (let left = dice.between(10, 50); left > 0; left--)
    turns.push(turn(dice.pick(dice.chance(0.55) && operations.length > 0 ? operations : background)));
  turns.push(...dice.pick([[mendAll], [standBack], [mendAll, standBack]]).map((act) => turn(everyRoot(act))));
  return { blueprint, keptGenerations: dice.chance(0.6) ? 1 : 99, turns };
}

function play(
  { blueprint, keptGenerations, turns }: Script,
  counts: Map<string, number>,
  story?: Story,
): Outcome {
  const stage = new Stage(blueprint, keptGenerations, story);
  try {
    for (const { act, path, seed } of turns) {
      act(new Operator(stage, new Dice(seed), path, counts));
      stage.passTo(stage.now);
      stage.predictions.checkPromised(stage.model, stage.now);
    }
    return { steps: stage.steps };
  } catch (error) {
    return { steps: stage.steps, error: error as Error };
  }
}

export function simulate(seed: number, counts: Map<string, number>): Outcome {
  return play(drawScript(seed), counts);
}

/** The seed's story. If it fails, it is told without the turns that the failure does not need. */
export function tell(seed: number): string[] {
  let script = drawScript(seed);
  const kindOf = ({ error }: Outcome): string | undefined =>
    error instanceof Broken ? error.property : error?.name;
  const failure = kindOf(play(script, new Map()));
  for (let length = Infinity; failure && script.turns.length < length;) {
    length = script.turns.length;
    for (const turn of script.turns.toReversed()) {
      const shorter = { ...script, turns: script.turns.filter((each) => each !== turn) };
      if (kindOf(play(shorter, new Map())) === failure) script = shorter;
    }
  }
  const story = new Story();
  const { error } = play(script, new Map(), story);
  const { roots, closedDays } = script.blueprint;
  const isTold = (root) => story.lines.some((line) => line.includes(pathOf(root)));
  return [
    `rg=${script.keptGenerations}${closedDays.map((day) => `; ${dateText(day)} is closed`).join('')}`,
    ...roots.filter(isTold).map(outline),
    ...story.lines,
    ...(error ? [`Broken: ${error instanceof Broken ? error.message : error.stack}`] : []),
  ];
}
