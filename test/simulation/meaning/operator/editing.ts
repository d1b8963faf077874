import { hasEnded, statusClass } from '../../../../packages/core-model/src/index.ts';
import type { Dice } from '../../world/dice.ts';
import { type Blueprint, dateText, dayOf, type Part, type Root, timeText } from '../blueprint.ts';
import { Broken } from '../broken.ts';
import { definitionsOf } from '../definitions.ts';
import { START_TIMES } from '../draw-blueprint.ts';
import { review } from '../previews/review.ts';
import type { Act, Operator } from './operator.ts';

const jobnetsOf = (part: Part): Part[] =>
  part.kind === 'jobnet' ? [part, ...part.children.flatMap(jobnetsOf)] : [];
const isPlainJob = ({ kind, isRecovery, isDependent }: Part): boolean =>
  kind === 'job' && !isRecovery && !isDependent;

/** Each changes one jobnet of a copy, and says how. */
const RESHAPINGS: Record<string, (jobnet: Part, job: Part, name: string, dice: Dice) => string | undefined> =
  {
    'add a job'(jobnet, job, name, dice) {
      const at = jobnet.children.indexOf(job);
      if (dice.chance(0.5)) {
        jobnet.children.splice(at, 0, { name, kind: 'job', after: job.after, children: [] });
        job.after = [name];
        return `${name} before ${job.name}`;
      }
      jobnet.children.splice(at + 1, 0, { name, kind: 'job', after: [job.name], children: [] });
      return `${name} after ${job.name}`;
    },

    'remove a job'(jobnet, job) {
      const next = jobnet.children.filter(({ after }) => after.includes(job.name));
      if (
        jobnet.children.length === 1 ||
        next.some(({ kind, isRecovery }) => isRecovery || kind === 'judgment')
      )
        return undefined;
      for (const each of next)
        each.after = [...new Set([...each.after, ...job.after])].filter((name) => name !== job.name);
      jobnet.children = jobnet.children.filter((each) => each !== job);
      return job.name;
    },

    'rename a job'(jobnet, job, name) {
      const old = job.name;
      for (const each of jobnet.children)
        each.after = each.after.map((before) => (before === old ? name : before));
      Object.assign(job, { name, firstName: job.firstName ?? old });
      return `${old} to ${name}`;
    },
  };

function apply(
  operator: Operator,
  what: string,
  details: string,
  blueprint: Blueprint,
  fromNextRun: boolean,
): void {
  const { stage, model } = operator;
  operator.tell(`$ ${fromNextRun ? 'yakan apply' : 'ajsdefine'}: ${what}: ${details}`);
  const checkReview = operator.dice.chance(what.endsWith('job') ? 0.05 : 0.4)
    ? review(stage, blueprint, fromNextRun)
    : undefined;
  const taken = stage.take(
    ({ keptGenerations }) => ({
      kind: 'define',
      definitions: definitionsOf(blueprint, keptGenerations),
      fromNextRun,
    }),
    {
      accepted() {
        operator.count(what);
        stage.predictions.withdraw();
        model.edited(blueprint);
      },
    },
  );
  checkReview?.(taken);
}

function editRoot(
  operator: Operator,
  what: string,
  edit: (root: Root) => string | undefined,
  fromNextRun: boolean,
): void {
  const { model, path } = operator;
  const { blueprint } = model;
  const root = structuredClone(model.root(path));
  const details = edit(root);
  const roots = blueprint.roots.map((each) => (each.name === root.name ? root : each));
  if (details) apply(operator, what, `${details} in ${path}`, { ...blueprint, roots }, fromNextRun);
}

function reshape(operator: Operator, fromNextRun: boolean): void {
  const { dice, stage } = operator;
  const what = dice.pick(['add a job', 'add a job', 'remove a job', 'rename a job']);
  const edit = (root: Root): string | undefined => {
    const jobnet = dice.pick(jobnetsOf(root));
    const job = dice.pick(jobnet.children.filter(isPlainJob));
    return job && RESHAPINGS[what](jobnet, job, `new${stage.steps}`, dice);
  };
  editRoot(operator, what, edit, fromNextRun);
}

export function resume(operator: Operator, added: 'run' | 'hold' | 'cancel'): boolean {
  const { path, model } = operator;
  const { view } = operator.stage;
  const open = operator.runs
    .filter(({ root }) => !hasEnded(root.status))
    .map(({ execId }) => model.run(execId))
    .filter((run) => run.keepsDefinition);
  const begun = open.map(({ execId, places }) =>
    [...places.keys()].filter((each) => statusClass(view.unit({ execId, path: each }).status) !== 'waiting'),
  );
  return operator.request(
    'ajssuspend -C',
    `${{ run: '', hold: '-h ', cancel: '-p ' }[added]}${path}`,
    { kind: 'resume', path, added },
    {
      accepted() {
        for (const [index, run] of open.entries()) {
          const known = new Set([...run.places.keys()].map((each) => run.unit(each)));
          model.takeDefinition(run);
          for (const place of run.places.values()) {
            const unit = run.unit(place.path);
            if (known.has(unit) || !begun[index].includes(place.parent.path)) continue;
            Object.assign(unit, { isLeftOut: added === 'cancel', isHeld: added === 'hold' });
          }
        }
      },
    },
  );
}

export const EDITING: Record<string, Act> = {
  reshape(operator) {
    reshape(operator, true);
  },

  reshapeWhileSuspended(operator) {
    const { path, dice } = operator;
    if (!operator.request('ajssuspend -S', `-n ${path}`, { kind: 'suspend', path, evenIfRunning: true }))
      return;
    reshape(operator, false);
    const [job] = operator.stage.dispatches.filter(({ task }) => task.kind === 'process');
    if (job && dice.chance(0.3)) operator.stage.endJob(job, dice.pick(['well', 'failed']));
    if (resume(operator, dice.pick(['run', 'run', 'hold', 'cancel']))) return;
    // It is refused while a job runs that an earlier edit has removed.
    operator.stage.endJobs(() => 'well');
    if (!resume(operator, 'run')) throw new Broken('mendable', `${path} stays suspended`);
  },

  changeTime(operator) {
    const { dice } = operator;
    editRoot(
      operator,
      'change st',
      ({ rule }) => timeText((rule.minutes = dice.pick(START_TIMES))),
      dice.chance(0.6),
    );
  },

  changeCalendar(operator) {
    const { dice, stage, model } = operator;
    const { blueprint } = model;
    const day =
      (dice.chance(0.4) && dice.pick(blueprint.closedDays)) || dayOf(stage.now) + dice.between(0, 2);
    const wasClosed = blueprint.closedDays.includes(day);
    const closedDays = wasClosed
      ? blueprint.closedDays.filter((each) => each !== day)
      : [...blueprint.closedDays, day];
    apply(
      operator,
      wasClosed ? 'open a day' : 'close a day',
      dateText(day),
      { ...blueprint, closedDays },
      dice.chance(0.6),
    );
  },
};
