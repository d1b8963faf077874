import type { UnitPath } from '@yakan/core-model';
import { useState } from 'react';
import type { Response } from '../api/call.ts';
import { useSession } from '../api/session.ts';

/** Text that has not been applied: an edit of a unit as it was at some moment, or a file to go into a job group. */
export type Draft = { readonly text: string } & (
  | {
      readonly kind: 'edit';
      readonly base: Response<'units/text'>;
      /** Another name in the text adds a unit, where it would otherwise rename this one. */
      readonly copies?: boolean;
    }
  | {
      readonly kind: 'upload';
      readonly name: string;
      readonly into: UnitPath;
      readonly prunes: boolean;
      /** The versions of the units that the file replaces, as they were when it was opened. */
      readonly seen: ReadonlyMap<UnitPath, string | null>;
    }
);

/** They outlive a visit to another page, and a session that ends meanwhile. */
const drafts = new Map<string, Draft>();

addEventListener('beforeunload', (event) => drafts.size > 0 && event.preventDefault());

export function useDraft(path: UnitPath): [Draft | undefined, (draft: Draft | undefined) => void] {
  const { user, service } = useSession();
  const key = JSON.stringify([user, service, path]);
  const [draft, setDraft] = useState(drafts.get(key));
  return [
    draft,
    (next) => {
      if (next && hasWork(next)) drafts.set(key, next);
      else drafts.delete(key);
      setDraft(next);
    },
  ];
}

export function hasWork(draft: Draft): boolean {
  return draft.kind === 'upload' || draft.text !== draft.base.text;
}
