import { hasEnded, leafName, parentPath, statusWord } from '@yakan/core-model';
import { Fragment, type ReactNode } from 'react';
import { Link } from 'wouter';
import type { Response } from '../api/call.ts';
import { useNow } from '../api/manager-time.ts';
import { links } from '../frame/links.ts';
import { ActionButton, MenuButton } from '../operations/operation-buttons.tsx';
import { useOperations } from '../operations/use-operations.ts';
import { LateTag, StatusMark, toneOf } from '../parts/status.tsx';
import { Since, Took } from '../run/unit-parts.tsx';
import { counted, useLanguage, useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';

type Run = Response<'console/tonight'>['groups']['failed']['runs'][number];
type Progress = NonNullable<Run['progress']>;

/** A run that is under way or has failed: which, where it stands, how far it has come, and when it ends. */
export function RunRow({ run }: { run: Run }): ReactNode {
  const language = useLanguage();
  const { menuOn } = useOperations();
  const { execId, path, status, progress } = run;
  const target = { execId, path, status };
  const held =
    status === 'holding' ? run : progress?.focus?.status === 'holding' ? progress.focus : undefined;
  return (
    <li className="run-row" {...menuOn(target)}>
      <StatusMark tone={toneOf(held ? 'holding' : status)} label={statusWord(status, language)} />
      <div className="lines">
        <Link className="clip strong" href={links.run(execId)} title={path}>
          {leafName(path)}
        </Link>
        <span className="row">
          <span className="clip soft small">{parentPath(path)}</span>
          <LateTag delays={run.delays} />
          <ChangedTag run={run} />
        </span>
      </div>
      <Focus run={run} />
      {progress && run.startedAt && status !== 'monitoring' ? <Bar progress={progress} /> : <span />}
      <Ending run={run} isHeld={held !== undefined} />
      <div className="row actions">
        {toneOf(status) === 'abnormal' && <ActionButton target={target} action="rerun" />}
        {held && <ActionButton target={{ execId, path: held.path, status: held.status }} action="release" />}
        <MenuButton target={target} />
      </div>
    </li>
  );
}

function ChangedTag({ run: { changes } }: { run: Run }): ReactNode {
  const say = useSay();
  if (!changes) return null;
  return (
    <span className="tag" data-tone="held" title={say(changes)}>
      {say({ en: 'changed', ja: '一時変更' })}
      <span className="unseen">: {say(changes)}</span>
    </span>
  );
}

/** The job to look at, one click from its output. */
function Focus({ run: { execId, status, reason, progress } }: { run: Run }): ReactNode {
  const say = useSay();
  const language = useLanguage();
  const { focus = null, failed = 0, held = 0, running = 0 } = progress ?? {};
  if (!focus) {
    return (
      <div className="lines">
        <span className="clip">{statusWord(status, language)}</span>
        {reason && (
          <span className="clip soft small" title={say(reason)}>
            {say(reason)}
          </span>
        )}
      </div>
    );
  }
  const others = (failed || held || running) - 1;
  const why = focus.reason && say(focus.reason);
  return (
    <div className="lines">
      <span className="row">
        <Link
          className="clip link"
          href={focus.isJobnet ? links.run(execId, 'jobs', focus.path) : links.job(execId, focus.path)}
          title={focus.path}
        >
          {leafName(focus.path)}
        </Link>
        {others > 0 && <span className="tag">+{others}</span>}
      </span>
      <span className="clip soft small" title={why ?? undefined}>
        {statusWord(focus.status, language)}
        {focus.code !== null && ` · ${say({ en: 'code', ja: 'コード' })} ${focus.code}`}
        {focus.status === 'running' && focus.startedAt && (
          <>
            {' '}
            · <Since at={focus.startedAt} />
          </>
        )}
        {why && ` · ${why}`}
      </span>
    </div>
  );
}

function Bar({ progress: { jobs, done, failed, running, owed } }: { progress: Progress }): ReactNode {
  const say = useSay();
  const parts = { normal: done, abnormal: failed, running };
  return (
    <div className="lines">
      <div className="bar" aria-hidden>
        {Object.entries(parts).map(
          ([tone, count]) =>
            count > 0 && <span key={tone} data-tone={tone} style={{ width: `${(100 * count) / jobs}%` }} />,
        )}
      </div>
      <span className="soft small">
        {say({ en: `${done} of ${jobs} done`, ja: `${done} / ${jobs} 終了` })}
        {owed > 0 && ` · ${say({ en: `${counted(owed, 'job').en} not run`, ja: `未実行 ${owed} 件` })}`}
      </span>
    </div>
  );
}

function Ending({ run, isHeld }: { run: Run; isHeld: boolean }): ReactNode {
  const { status, scheduledAt, startedAt, endedAt, expectedEndAt, endDeadline } = run;
  const say = useSay();
  const times = useTimes();
  const note = (en: string, ja: string, at: string | null): string | null =>
    at && `${say({ en, ja })} ${times.short(at)}`;
  const isOver = !!expectedEndAt && !!endDeadline && Date.parse(expectedEndAt) > Date.parse(endDeadline);
  return (
    <div className="lines ending">
      {hasEnded(status) && <span>{note('ended', '終了', endedAt)}</span>}
      <span className={isOver ? 'toned strong' : undefined} data-tone="late">
        {isHeld
          ? note('if released ≈', '解除すれば', expectedEndAt)
          : note('ends ≈', '終了見込み', expectedEndAt)}
      </span>
      <span className="soft small">
        {(isOver ? note('past deadline', '期限超過', endDeadline) : note('deadline', '期限', endDeadline)) ??
          note('started', '開始', startedAt) ??
          note('planned', '開始予定', scheduledAt)}
      </span>
    </div>
  );
}

/** Runs that are done or still to come, with a line where the day changes. */
export function BriefRows({ runs }: { runs: readonly Run[] }): ReactNode {
  const times = useTimes();
  const today = times.date(useNow(60_000));
  const dates = runs.map(({ endedAt, scheduledAt }) => times.date(endedAt ?? scheduledAt ?? today));
  return runs.map((run, at) => (
    <Fragment key={run.execId}>
      {dates[at] !== (dates[at - 1] ?? today) && (
        <li className="day soft small">{times.day(dates[at] ?? today)}</li>
      )}
      <BriefRow run={run} />
    </Fragment>
  ));
}

function BriefRow({ run }: { run: Run }): ReactNode {
  const say = useSay();
  const language = useLanguage();
  const times = useTimes();
  const now = useNow(10_000);
  const { menuOn } = useOperations();
  const { execId, path, status, endedAt, scheduledAt, willHold } = run;
  const target = { execId, path, status, willHold };
  const at = endedAt ?? scheduledAt;
  const wait = times.duration(Math.max(1, Math.ceil((Date.parse(at ?? '') - now) / 60_000)) * 60_000);
  return (
    <li className="brief" {...menuOn(target)}>
      <StatusMark
        tone={willHold ? 'held' : toneOf(status)}
        label={willHold ? say({ en: 'to be held', ja: '保留予定' }) : statusWord(status, language)}
      />
      <time className="soft" title={at ? times.full(at) : undefined}>
        {at && times.clock(at)}
      </time>
      <Link className="clip" href={links.run(execId)} title={path}>
        {leafName(path)}
      </Link>
      <ChangedTag run={run} />
      <span className="soft small push">
        {hasEnded(status) ? <Took of={run} /> : say({ en: `in ${wait}`, ja: `${wait}後` })}
      </span>
      <MenuButton target={target} />
    </li>
  );
}
