import { createHmac } from 'node:crypto';
import type { Assignment, AttemptId } from '@yakan/core-model';
import { hashOf } from '../agents/directory/secrets.ts';

const PREFIX = 'job:';

/**
 * The credential of one attempt of a job. It is worked out from the home's token whenever it is needed, so
 * the manager stores nothing, and after a restart it still recognises those that it gave out.
 */
function jobToken(homeToken: string, attemptId: AttemptId): string {
  const name = PREFIX + attemptId;
  return `${name}:${createHmac('sha256', homeToken).update(name).digest('base64url')}`;
}

/** It is added as the task leaves for its host, so the task that the database keeps has none. */
export function withJobToken(homeToken: string, assignment: Assignment): Assignment {
  const { attemptId, task } = assignment;
  if (task.kind !== 'process') return assignment;
  const variables = { ...task.variables, YAKAN_JOB_TOKEN: jobToken(homeToken, attemptId) };
  return { ...assignment, task: { ...task, variables } };
}

/** The attempt that a token was made for. Whether that is still open is another question. */
export function attemptOf(homeToken: string, token: string): AttemptId | undefined {
  if (!token.startsWith(PREFIX)) return undefined;
  const attemptId = token.slice(PREFIX.length, token.lastIndexOf(':'));
  return hashOf(token) === hashOf(jobToken(homeToken, attemptId)) ? attemptId : undefined;
}
