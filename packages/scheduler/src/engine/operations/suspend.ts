import { hasEnded, statusClass, type UnitPath, YakanError } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import { appliedRelease } from '../../state/registration.ts';
import { isPending, rootRef, type Run } from '../../state/run.ts';
import { planJobnets } from '../registration/generations.ts';
import { requireRegistration } from '../registration/leave.ts';
import { leaveOut } from './leave-out.ts';
import { refusal } from './refusal.ts';
import { takeCurrentDefinition } from './take-definition.ts';

/** What becomes of units that were added to a running jobnet while it was suspended. */
export type AddedUnits = 'run' | 'hold' | 'cancel';

/** Nothing new starts in the jobnet, and its structure may be edited. Running jobs go on. */
export function suspend(draft: Draft, path: UnitPath, evenIfRunning: boolean): void {
  const registration = requireRegistration(draft, path);
  const refuse = (en: string, ja: string): YakanError => new YakanError('wrong-state', { en, ja });
  if (registration.suspended)
    throw refuse(`${path} is already suspended.`, `${path} はすでにサスペンド中です。`);
  if (draft.releases.get(path)?.some(({ jobnet }) => jobnet)) {
    throw refuse(`${path} has a release waiting.`, `${path} にはリリース待ちの定義があります。`);
  }
  const running = draft.runsOf(path).find(({ root }) => statusClass(root.status) === 'running');
  if (running && !evenIfRunning) {
    throw refusal(draft, rootRef(running), {
      en: 'suspending a running jobnet needs -n',
      ja: '実行中のジョブネットをサスペンドするには -n が必要です',
    });
  }
  draft.registrations.set(path, { ...registration, suspended: true });
}

export function resume(draft: Draft, path: UnitPath, added: AddedUnits): void {
  const registration = requireRegistration(draft, path);
  if (!registration.suspended) {
    throw new YakanError('wrong-state', {
      en: `${path} is not suspended.`,
      ja: `${path} はサスペンド中ではありません。`,
    });
  }
  draft.registrations.set(path, { ...registration, suspended: undefined });
  const release = appliedRelease(draft.releases.get(path))?.id;
  for (const run of draft.runsOf(path)) {
    if (hasEnded(run.root.status) || (run.releaseId ?? release) !== release) continue;
    // One that waits for its start condition goes on following edits, as a planned run does.
    if (run.condition && !run.root.startedAt && !run.root.rerun) continue;
    if (!isPending(run)) takeEdits(draft, run, added);
    else if (run.occurrence && !run.standsFor) planJobnets(draft, run, registration.entry.day);
  }
  draft.runsChanged(path);
}

/** Moves a run that has started over to the edited definition. */
function takeEdits(draft: Draft, run: Run, added: AddedUnits): void {
  const fresh = new Set(takeCurrentDefinition(draft, run).added);
  for (const node of fresh) {
    const ref = { execId: run.execId, path: node.path };
    if (added === 'run' || !node.parent || fresh.has(node.parent)) continue;
    if (statusClass(draft.unit({ ...ref, path: node.parent.path }).status) === 'waiting') continue;
    if (added === 'cancel' && statusClass(draft.unit(ref).status) === 'not-run')
      leaveOut(draft, ref, undefined);
    else draft.updateUnit(ref, { change: added === 'hold' ? { hold: true } : { cancelled: true } });
  }
}
