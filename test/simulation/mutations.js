const LOOP = 'packages/server/src/loop/scheduler-service.ts';
const SPOOL = 'packages/executor/src/spool/spool.ts';

/** Safeguards that can be taken out of the linked program, to show that the simulation notices. */
export const MUTATIONS = {
  // The real fence is SQL, which the store's own tests hold to the same behaviour.
  fence: [{ file: 'test/simulation/world/database.ts', from: 'epoch !== service.epoch', to: 'false' }],
  confirmation: [
    {
      file: 'packages/server/src/standby/active-check.ts',
      from: 'activeTerm.term.confirm()',
      to: 'Promise.resolve()',
    },
    { file: 'packages/server/src/activate.ts', from: 'term.confirm()', to: 'Promise.resolve()' },
  ],
  claim: [
    { file: SPOOL, from: 'return existsSync(this.claimPath(id));', to: 'return false;' },
    { file: SPOOL, from: "flag: 'wx'", to: "flag: 'w'" },
  ],
  'claim-sync': [{ file: SPOOL, from: 'await this.syncClaims();', to: '' }],
  'commit-before-start': [
    {
      file: LOOP,
      from: 'if (!turn.batch.isEmpty) {',
      to: 'if (!turn.batch.isEmpty) { for (const listener of this.listeners) listener(state, turn.batch);',
    },
  ],
};
