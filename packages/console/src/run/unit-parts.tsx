import { hasEnded, pathNames, type Status, type UnitPath } from '@yakan/core-model';
import { Fragment, type ReactNode } from 'react';
import { Link } from 'wouter';
import { useNow } from '../api/manager-time.ts';
import { links } from '../frame/links.ts';
import { LateTag } from '../parts/status.tsx';
import { useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';
import type { RunUnit } from './run.ts';

interface Span {
  readonly status: Status;
  readonly startedAt: string | null;
  readonly endedAt: string | null;
}

/** How long it took, or has taken so far. */
export function Took({ of: { status, startedAt, endedAt } }: { of: Span }): ReactNode {
  const times = useTimes();
  if (!startedAt) return null;
  if (!hasEnded(status)) return <Since at={startedAt} />;
  return endedAt && times.duration(Date.parse(endedAt) - Date.parse(startedAt));
}

export function Since({ at }: { at: string }): ReactNode {
  return useTimes().duration(Math.max(1000, useNow() - Date.parse(at)));
}

/** What a status does not say. */
export function UnitTags({ unit }: { unit: RunUnit }): ReactNode {
  const say = useSay();
  return (
    <>
      <LateTag delays={unit.delays} />
      {unit.willHold && (
        <span className="tag" data-tone="held">
          {say({ en: 'to be held', ja: '保留予定' })}
        </span>
      )}
      {unit.skipped && <span className="tag">{say({ en: 'skipped', ja: '実行中止' })}</span>}
      {unit.attempts > 1 && (
        <span className="tag">{say({ en: `attempt ${unit.attempts}`, ja: `${unit.attempts} 回目` })}</span>
      )}
    </>
  );
}

/** The units above one: job groups lead to their definitions, and jobnets to this run. */
export function Trail({ path, root, execId }: { path: UnitPath; root: UnitPath; execId: string }): ReactNode {
  const say = useSay();
  const names = pathNames(path).slice(0, -1);
  return (
    <nav className="trail" aria-label={say({ en: 'Where this is', ja: '現在の位置' })}>
      <Link href={links.tonight()}>{say({ en: 'Tonight', ja: '今夜' })}</Link>
      {names.map((name, at) => {
        const above = `/${names.slice(0, at + 1).join('/')}`;
        const href =
          above.length < root.length
            ? links.definitions(above)
            : links.run(execId, 'jobs', above === root ? undefined : above);
        return (
          <Fragment key={above}>
            <span aria-hidden>{at === 0 ? '›' : '/'}</span>
            <Link href={href}>{name}</Link>
          </Fragment>
        );
      })}
    </nav>
  );
}

/** The facts under a heading, in one line. One without a value is left out. */
export function Summary({
  facts,
}: {
  facts: readonly (readonly [name: string, value: ReactNode])[];
}): ReactNode {
  return (
    <dl className="summary">
      {facts
        .filter(([, value]) => Boolean(value) || value === 0)
        .map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}
