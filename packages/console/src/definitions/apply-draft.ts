import { leafName, parentPath, ROOT_PATH, type UnitPath, YakanError } from '@yakan/core-model';
import { call, type Request, type Response } from '../api/call.ts';
import type { Draft } from './drafts.ts';

export type Review = Response<'units/plan'>;
type PlanRequest = Request<'units/plan'>;

/** What is taken out of a unit's text is deleted. A file deletes only if the user says so. */
export function filesOf(draft: Draft): Pick<PlanRequest, 'parent' | 'files' | 'prune' | 'editOf'> {
  const { text } = draft;
  if (draft.kind === 'upload')
    return {
      parent: draft.into,
      files: [{ name: draft.name, text }],
      prune: draft.prunes ? 'within' : 'none',
    };
  const { path } = draft.base;
  if (path === ROOT_PATH) return { parent: path, files: [{ name: path, text }], prune: 'all' };
  return {
    parent: parentPath(path),
    files: [{ name: leafName(path), text }],
    prune: 'within',
    editOf: { unit: path, copy: draft.copies },
  };
}

/** The first unit of a file that somebody has changed, made or deleted since the file was opened. */
export function overtakenIn(
  draft: Draft,
  { units }: Response<'units/check'>,
): (typeof units)[number] | undefined {
  if (draft.kind !== 'upload') return undefined;
  return units.find(({ path, unitVersion }) => draft.seen.has(path) && draft.seen.get(path) !== unitVersion);
}

/** What the draft would change. It is refused if a unit that it replaces has changed since it began. */
export async function reviewDraft(service: string, draft: Draft, signal?: AbortSignal): Promise<Review> {
  // In this order: a change after the plan outdates its version, and one before it shows in the unit.
  const review = await call('units/plan', { service, ...filesOf(draft) }, signal);
  const path = await changedMeanwhile(service, draft, signal);
  if (path === undefined) return review;
  throw new YakanError(
    'stale-version',
    {
      en: `${path} has been changed since you ${draft.kind === 'edit' ? 'began to edit it' : 'opened the file'}, so nothing was applied.`,
      ja: `編集の開始後に ${path} が変更されたため、何も適用していません。`,
    },
    { en: 'Your text is still in the editor.', ja: '編集中のテキストはそのまま残っています。' },
  );
}

async function changedMeanwhile(
  service: string,
  draft: Draft,
  signal?: AbortSignal,
): Promise<UnitPath | undefined> {
  if (draft.kind === 'upload') {
    const { parent, files } = filesOf(draft);
    return overtakenIn(draft, await call('units/check', { service, parent, files }, signal))?.path;
  }
  const { path, unitVersion } = draft.base;
  const latest = await call('units/text', { service, unit: path }, signal);
  return latest.unitVersion === unitVersion ? undefined : path;
}

interface Applying {
  /** Withdraws the apply, until `onCommit`. */
  readonly signal: AbortSignal;
  readonly onCommit: () => void;
}

/**
 * Other changes and the clock go on while a review is read. So it is made again, and applied only if it says the same
 * as the one that the user read. Otherwise that new review is the answer.
 */
export async function applyDraft(
  service: string,
  draft: Draft,
  read: Review,
  { signal, onCommit }: Applying,
): Promise<Review | undefined> {
  const again = await reviewDraft(service, draft, signal);
  if (gistOf(again) !== gistOf(read)) return again;
  signal.throwIfAborted();
  onCommit();
  try {
    await call('units/apply', { service, ...filesOf(draft), version: again.version });
    return undefined;
  } catch (error) {
    if (error instanceof YakanError && error.code === 'stale-version') return reviewDraft(service, draft);
    throw error;
  }
}

/** The units that stay beside the edited one are no part of it. */
function gistOf({ plan }: Review): string {
  return JSON.stringify({ ...plan, kept: undefined, period: undefined });
}
