import { type Message, YakanError } from '@yakan/core-model';
import { type Consequence, consequencesOf, type ServiceView, type StepResult } from '@yakan/scheduler';
import { z } from 'zod';
import { requireNeed } from '../access/needs.ts';
import { visibilityOf } from '../access/visibility.ts';
import { HTTP_STATUSES } from '../operation/errors.ts';
import { type Call, managerOperation, type Operation, type Outcomes } from '../operation/operation.ts';
import { notesOf } from '../operation/step-notes.ts';
import { enterRegistration } from '../registrations/enter.ts';
import { leaveRegistration } from '../registrations/leave.ts';
import { changeStatus } from '../runs/operations/change-status.ts';
import { rerunUnits } from '../runs/operations/rerun.ts';
import { interruptRuns, killUnits } from '../runs/operations/stop.ts';
import { changePlan } from '../runs/plans/change.ts';

/** Operations that change nothing except by their steps. */
const TRIABLE = {
  'runs/rerun': rerunUnits,
  'runs/kill': killUnits,
  'runs/interrupt': interruptRuns,
  'runs/change-status': changeStatus,
  'plans/change': changePlan,
  'registrations/enter': enterRegistration,
  'registrations/leave': leaveRegistration,
} satisfies Record<string, Pick<Operation<string, unknown, Outcomes<unknown>>, 'serve'>>;

const LISTED_AT_MOST = 500;

const trial = {
  operation: z.enum(Object.keys(TRIABLE) as (keyof typeof TRIABLE)[]),
  /** What the operation itself takes. */
  request: z.looseObject({}),
};

export interface Preview {
  /** The first 500, parents first. */
  readonly units: readonly Consequence[];
  readonly jobs: number;
  readonly jobnets: number;
  /** What the changes of status do not show. */
  readonly notes: readonly Message[];
}

/** What an operation would do now. It is the operation itself, with the caller's rights, and nothing is applied. */
export const previewOperation = managerOperation(
  // The operation that is tried asks for its own right as well.
  { name: 'console/preview', need: 'operate' },
  trial,
  async (call, asked): Promise<Preview> => {
    const all: Consequence[][] = [];
    const notes: Message[] = [];
    await dryRun(call, asked, (view, result) => {
      notes.push(...(notesOf(result) ?? []));
      const visibility = visibilityOf(view);
      all.push(consequencesOf(view, result).filter(({ path }) => visibility.sees(path)));
    });
    const units = all.flat();
    const jobnets = units.filter(({ isJobnet }) => isJobnet).length;
    return { units: units.slice(0, LISTED_AT_MOST), jobs: units.length - jobnets, jobnets, notes };
  },
);

/** For each of these operations, whether the caller's rights and the engine would take it now. */
export const findPossible = managerOperation(
  // The operation that is tried asks for its own right as well.
  { name: 'console/possible', need: 'view' },
  { trials: z.array(z.strictObject(trial)).max(32) },
  async (call, { trials }) => ({
    possible: await Promise.all(
      trials.map((asked) =>
        dryRun(call, asked, () => undefined).then(
          () => true,
          (error: unknown) => {
            if (error instanceof YakanError && HTTP_STATUSES[error.code] < 500) return false;
            throw error;
          },
        ),
      ),
    ),
  }),
);

async function dryRun(
  call: Call,
  { operation, request }: z.output<z.ZodObject<typeof trial>>,
  look: (view: ServiceView, result: StepResult) => void,
): Promise<void> {
  const { need, serve } = TRIABLE[operation];
  requireNeed(call.rights, need, operation);
  const { failures } = await serve({ ...call, operation, need, dryRun: look }, request);
  const error = failures[0]?.error;
  if (error) throw new YakanError(error.code, error.text, error.hint);
}
