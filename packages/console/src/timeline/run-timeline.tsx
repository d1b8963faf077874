import './timeline.css';
import {
  isWithin,
  leafName,
  type Message,
  parentPath,
  pathNames,
  statusWord,
  type UnitPath,
} from '@yakan/core-model';
import { ChartGantt, Route, SearchX, Telescope } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { Link } from 'wouter';
import { useNow } from '../api/manager-time.ts';
import { useOperation } from '../api/queries.ts';
import { useSession } from '../api/session.ts';
import { links, useParameters } from '../frame/links.ts';
import { MenuButton } from '../operations/operation-buttons.tsx';
import { useOperations } from '../operations/use-operations.ts';
import { Button } from '../parts/button.tsx';
import { NameSearch } from '../parts/name-search.tsx';
import { Answer, Empty } from '../parts/states.tsx';
import { StatusMark, toneOf } from '../parts/status.tsx';
import { type Column, Table } from '../parts/table.tsx';
import { JobnetTrail } from '../run/jobnet-trail.tsx';
import { type RunTabProps, targetOf } from '../run/run.ts';
import { useLanguage, useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';
import { Axis, Lane, scaleOf } from './lanes.tsx';
import { type Bar, barsOf, inOrder, lengthOf, type Timeline, type TimelineUnit } from './timeline-rows.ts';

type Row = TimelineUnit & { readonly bars: readonly Bar[] };
type Origin = NonNullable<Timeline['critical']['origin']>;

const ORIGINS: Record<Origin['keptBy'], (name: string) => Message> = {
  hold: (name) => ({ en: `It begins with the release of ${name}.`, ja: `起点は ${name} の保留解除です。` }),
  'start-time': (name) => ({
    en: `It begins at the start time of ${name}.`,
    ja: `起点は ${name} の開始時刻です。`,
  }),
  'wait-condition': (name) => ({
    en: `It begins with the wait condition of ${name}.`,
    ja: `起点は ${name} の待ち合わせ条件の成立です。`,
  }),
};

export default function RunTimeline({ run: { execId, path } }: RunTabProps): ReactNode {
  const { service } = useSession();
  const answer = useOperation(
    'console/timeline',
    { service, execId },
    { follows: { run: execId }, everyMs: 30_000 },
  );
  return (
    <section className="card fills timeline">
      <Answer of={answer}>{(timeline) => <Chart timeline={timeline} execId={execId} root={path} />}</Answer>
    </section>
  );
}

function Chart({
  timeline: { units, critical },
  execId,
  root,
}: {
  timeline: Timeline;
  execId: string;
  root: UnitPath;
}): ReactNode {
  const say = useSay();
  const language = useLanguage();
  const times = useTimes();
  const now = useNow(2000);
  const { menuOn } = useOperations();
  const [{ search = '', show, hide, unit: selected, in: asked = root }, change] = useParameters();
  const jobnet = isWithin(asked, root) ? asked : root;
  const onPath = useMemo(() => {
    const paths = new Set(critical.units);
    for (const path of paths) paths.add(parentPath(path));
    return paths;
  }, [critical]);
  const ordered = useMemo(() => inOrder(units, jobnet), [units, jobnet]);
  const nameOf = (path: UnitPath): string => path.slice(jobnet.length + 1);
  const rows = ordered
    .filter(
      ({ path }) => (!show || onPath.has(path)) && nameOf(path).toLowerCase().includes(search.toLowerCase()),
    )
    .map((unit): Row => ({ ...unit, bars: barsOf(hide ? { ...unit, expected: null } : unit, now) }));
  // The axis spans the rows that are shown, so a search or a nested jobnet is also a closer look.
  const scale = scaleOf(
    rows.flatMap(({ bars }) => bars),
    now,
    times,
  );
  const criticalWords = say({ en: 'Critical path', ja: 'クリティカルパス' });

  const total =
    (kind: Bar['kind']) =>
    ({ bars }: Row): ReactNode => {
      const ms = lengthOf(bars, kind);
      return ms !== undefined && (kind === 'running' || ms >= 50) && times.duration(ms);
    };
  const columns = (shown: NonNullable<typeof scale>): Column<Row>[] => [
    {
      title: say({ en: 'Unit', ja: 'ユニット' }),
      width: 270,
      cell: ({ path, status, isJobnet, stretches: { length } }) => {
        const name = search ? nameOf(path) : leafName(path);
        const indent = search ? 0 : (pathNames(nameOf(path)).length - 1) * 16;
        return (
          <span className="row" title={path} style={{ paddingInlineStart: indent }}>
            <StatusMark tone={toneOf(status)} label={statusWord(status, language)} />
            <Link
              className={isJobnet ? 'clip strong' : 'clip link'}
              href={isJobnet ? links.timeline(execId, path) : links.job(execId, path)}
            >
              {name}
            </Link>
            {length > 1 && (
              <span className="tag">{say({ en: `${length} attempts`, ja: `${length} 回` })}</span>
            )}
            {onPath.has(path) && (
              <Route className="push" role="img" aria-hidden={false} aria-label={criticalWords} />
            )}
          </span>
        );
      },
    },
    { title: say({ en: 'Waited', ja: '待ち時間' }), width: 90, align: 'end', cell: total('waiting') },
    { title: say({ en: 'Ran', ja: '実行時間' }), width: 90, align: 'end', cell: total('running') },
    {
      title: say({ en: 'Time', ja: '時刻' }),
      head: <Axis scale={shown} />,
      cell: ({ path, bars, isJobnet }) => (
        <Lane scale={shown} bars={bars} isJobnet={isJobnet} isCritical={onPath.has(path)} />
      ),
    },
    {
      title: say({ en: 'Menu', ja: 'メニュー' }),
      untitled: true,
      width: 48,
      cell: (unit) => <MenuButton target={targetOf(execId, unit)} />,
    },
  ];

  return (
    <>
      <div className="card-head">
        <JobnetTrail root={root} path={jobnet} onChoose={(above) => change({ in: above }, 'push')} />
        <span className="row wrap soft small timeline-key" aria-hidden>
          <span>
            <i className="lane-bar" data-kind="waiting" />
            {say({ en: 'waiting', ja: '待ち' })}
          </span>
          <span>
            <i className="lane-bar" data-kind="running" />
            {say({ en: 'running', ja: '実行' })}
          </span>
          <span data-critical>
            <i className="lane-bar" data-kind="running" />
            {say({ en: 'critical', ja: 'クリティカル' })}
          </span>
          <span>
            <i className="lane-bar" data-kind="expected" />
            {say({ en: 'expected', ja: '見込み' })}
          </span>
        </span>
        <NameSearch of="job" value={search} onChange={(value) => change({ search: value })} />
        {units.some(({ expected }) => expected) && (
          <Button
            look="quiet"
            icon={Telescope}
            aria-pressed={!hide}
            onClick={() => change({ hide: hide ? undefined : 'expected' })}
          >
            {say({ en: 'Expected times', ja: '見込みを表示' })}
          </Button>
        )}
        <Button
          look="quiet"
          icon={Route}
          aria-pressed={!!show}
          onClick={() => change({ show: show ? undefined : 'critical' })}
        >
          {criticalWords} {critical.units.length}
        </Button>
      </div>
      {scale ? (
        <Table
          label={say({ en: 'Timeline', ja: 'タイムライン' })}
          columns={columns(scale)}
          rows={rows}
          keyOf={({ path }) => path}
          rowProps={(unit) => ({ ...menuOn(targetOf(execId, unit)), 'aria-current': unit.path === selected })}
        />
      ) : rows.length === 0 && ordered.length > 0 ? (
        <Empty icon={SearchX} title={say({ en: 'No unit fits.', ja: '該当するユニットはありません。' })} />
      ) : (
        <Empty
          icon={ChartGantt}
          title={say({ en: 'Nothing has run here.', ja: '実行されたユニットはありません。' })}
        />
      )}
      {critical.origin && (
        <p className="timeline-origin row soft small">
          <Route aria-hidden />
          {criticalWords}: {say(ORIGINS[critical.origin.keptBy](leafName(critical.origin.path)))}
        </p>
      )}
    </>
  );
}
