import type { Draft } from '../../state/draft.ts';

/** A manager that crashed or was cut off cannot say so. The next one finds that it never ended, and tells. */
export function managerBegan(draft: Draft): void {
  if (draft.control.hasManager) draft.log('manager-lost');
  draft.control = { ...draft.control, hasManager: true };
  draft.log('logging-started');
}

export function managerEnded(draft: Draft): void {
  draft.control = { ...draft.control, hasManager: undefined };
  draft.log('logging-ended');
}
