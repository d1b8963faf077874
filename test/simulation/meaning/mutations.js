const ENGINE = 'packages/scheduler/src';

/** Rules that can be taken out of the engine, each with the property that is to notice. */
export const MUTATIONS = {
  waits: [
    {
      property: 'order',
      file: `${ENGINE}/engine/flow/wait-conditions.ts`,
      from: 'return { execId, status, met: endedWell(status) };',
      to: 'return { execId, status, met: hasEnded(status) };',
    },
  ],
  'occurrence-record': [
    {
      property: 'once',
      file: `${ENGINE}/engine/registration/planner.ts`,
      from: "settleRun(draft, run, { fate: 'started' });",
      to: '',
    },
  ],
  'deleted-runs': [
    {
      property: 'retention',
      file: `${ENGINE}/engine/flow/paired-run.ts`,
      from: 'if (remembered &&',
      to: "if (deleted.length > 0) return { kind: 'dropped' };\n  if (remembered &&",
    },
  ],
  forecast: [
    {
      property: 'preview',
      file: `${ENGINE}/explanation/explain-future.ts`,
      from: 'forecast.isOpen(view) ?',
      to: 'false ?',
    },
  ],
  owed: [
    { property: 'green', file: `${ENGINE}/state/tally.ts`, from: 'tally.owedChildren > 0', to: 'false' },
  ],
  'leaving-out': [
    {
      property: 'mendable',
      file: `${ENGINE}/engine/operations/change-plan.ts`,
      from: "hasEnded(status) && start.kind === 'cancel'",
      to: 'false',
    },
  ],
};
