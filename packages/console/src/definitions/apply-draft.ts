import { leafName, parentPath, ROOT_PATH, YakanError } from '@yakan/core-model';
import { call, type Request, type Response } from '../api/call.ts';
import type { Draft } from './drafts.ts';

export type Review = Response<'units/plan'>;

/** What is taken out of a unit's text is deleted. A file deletes only if the user says so. */
export function filesOf(draft: Draft): Required<Pick<Request<'units/plan'>, 'parent' | 'files' | 'prune'>> {
  const { text } = draft;
  if (draft.kind === 'upload')
    return {
      parent: draft.into,
      files: [{ name: draft.name, text }],
      prune: draft.prunes ? 'within' : 'none',
    };
  const { path } = draft.base;
  if (path === ROOT_PATH) return { parent: path, files: [{ name: path, text }], prune: 'all' };
  return { parent: parentPath(path), files: [{ name: leafName(path), text }], prune: 'within' };
}

/** What the draft would change. An edit is refused if its own unit has changed since it began. */
export async function reviewDraft(service: string, draft: Draft): Promise<Review> {
  // In this order: a change after the plan outdates its version, and one before it shows in the unit.
  const review = await call('units/plan', { service, ...filesOf(draft) });
  if (draft.kind === 'upload') return review;
  const { path, unitVersion } = draft.base;
  if ((await call('units/text', { service, unit: path })).unitVersion === unitVersion) return review;
  throw new YakanError(
    'stale-version',
    {
      en: `${path} has been changed since you began to edit it, so nothing was applied.`,
      ja: `編集の開始後に ${path} が変更されたため、何も適用していません。`,
    },
    { en: 'Your text is still in the editor.', ja: '編集中のテキストはそのまま残っています。' },
  );
}

/**
 * A plan holds for one version of all the definitions. After a change elsewhere it is made again, and applied
 * only if it says the same as the one that the user read. Otherwise that new review is the answer.
 */
export async function applyDraft(service: string, draft: Draft, read: Review): Promise<Review | undefined> {
  const apply = ({ version }: Review): Promise<unknown> =>
    call('units/apply', { service, ...filesOf(draft), version });
  try {
    await apply(read);
  } catch (error) {
    if (!(error instanceof YakanError && error.code === 'stale-version')) throw error;
    const again = await reviewDraft(service, draft);
    if (gistOf(again) !== gistOf(read)) return again;
    await apply(again);
  }
  return undefined;
}

/** The units that stay beside the edited one are no part of it. */
function gistOf({ plan }: Review): string {
  return JSON.stringify({ ...plan, kept: undefined });
}
