import { instant, type Instant, replaceUnit, type UnitPath, YakanError } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import { appliedRelease, ORIGINAL_RELEASE_ID } from '../../state/registration.ts';
import { isPending } from '../../state/run.ts';
import { timerKey } from '../../state/service-state.ts';
import { passRun } from './planner.ts';
import { noteOpenOccurrences } from './record-occurrences.ts';
import { requireRootJobnet } from './registrable.ts';
import { replan } from './replan.ts';
import { businessDayAt } from './timetable.ts';

export interface ReleaseRequest {
  readonly path: UnitPath;
  readonly id: string;
  readonly comment?: string;
  readonly at: Instant;
  readonly source: UnitPath;
}

export function bookRelease(draft: Draft, { path, id, comment, at, source }: ReleaseRequest): void {
  requireRootJobnet(draft, path);
  requireRootJobnet(draft, source);
  const refuse = (en: string, ja: string): YakanError => new YakanError('wrong-state', { en, ja });
  const known = draft.releases.get(path) ?? [{ id: ORIGINAL_RELEASE_ID, at: draft.now, source: path }];
  if (known.some(({ jobnet }) => jobnet))
    throw refuse(
      `${path} already has a release waiting.`,
      `${path} にはリリース待ちの定義がすでにあります。`,
    );
  if (known.some((release) => release.id === id))
    throw refuse(`${path} already has a release ${id}.`, `${path} にはリリース ID ${id} がすでにあります。`);
  if (at <= draft.now) throw refuse('The release time has already passed.', 'リリース日時を過ぎています。');
  if (draft.registrations.get(path)?.suspended)
    throw refuse(`${path} is suspended.`, `${path} はサスペンド中です。`);

  const target = draft.jobnet(path);
  const replacement = draft.jobnet(source);
  if (replacement.type !== target.type)
    throw refuse(
      `${source} is not of the same type as ${path}.`,
      `${source} と ${path} の種別が異なります。`,
    );
  const jobnet = { ...replacement, name: target.name, source: { ...replacement.source, name: target.name } };
  draft.releases.set(path, [...known, { id, comment, at, source, jobnet }]);
  draft.timers.set(timerKey({ kind: 'release', path }), { kind: 'release', path, dueAt: at });
}

export function cancelRelease(draft: Draft, path: UnitPath): void {
  requireRootJobnet(draft, path);
  const known = draft.releases.get(path) ?? [];
  const applied = known.filter(({ jobnet }) => !jobnet);
  if (applied.length === known.length) {
    throw new YakanError('wrong-state', {
      en: `${path} has no release waiting.`,
      ja: `${path} にリリース待ちの定義はありません。`,
    });
  }
  if (applied.length > 1) draft.releases.set(path, applied);
  else draft.releases.delete(path);
  draft.timers.delete(timerKey({ kind: 'release', path }));
}

export function applyRelease(draft: Draft, path: UnitPath): void {
  const known = draft.releases.get(path) ?? [];
  const release = known.find(({ jobnet }) => jobnet);
  if (!release?.jobnet) return;

  // A run that fell due before the release goes by the definition of its time, however late it starts.
  const releaseId = appliedRelease(known)?.id;
  for (const run of draft.runsOf(path)) {
    if (!run.releaseId && !isPending(run)) draft.updateRun(run.execId, { releaseId });
    if (!isPending(run) || (run.root.scheduledAt ?? release.at) >= release.at) continue;
    draft.keepDefinition(run.execId, draft.jobnetOf(run.execId));
    draft.updateRun(run.execId, { releaseId });
    passRun(draft, run);
  }
  noteOpenOccurrences(draft, path, businessDayAt(draft, path, release.at));
  draft.definitions = replaceUnit(draft.definitions, path, release.jobnet);
  draft.releases.set(
    path,
    known.map((each) => ({ ...each, jobnet: undefined })),
  );
  draft.log('jobnet-released', undefined, { path, reason: { en: release.id, ja: release.id } });
  replan(draft, path, instant(release.at - 1));
}
