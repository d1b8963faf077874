import type { Jp1User } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import type { Run } from '../../state/run.ts';

/** With `eu=def` the job's owner, if it has one, stands in for the user who registered the run. */
export function jp1User(draft: Draft, run: Run, owner = ''): Jp1User {
  const isServiceOwner = run.isServiceOwner === true;
  return { name: owner || run.registeredBy, host: draft.rules.hostName, isServiceOwner };
}
