import '../run/run.css';
import { leafName } from '@yakan/core-model';
import { type ComponentType, lazy, type ReactNode, Suspense } from 'react';
import { Redirect, useParams } from 'wouter';
import { useOperation } from '../api/queries.ts';
import { useSession } from '../api/session.ts';
import { links, type RunTab, useParameters } from '../frame/links.ts';
import { OperationButtons } from '../operations/operation-buttons.tsx';
import { Page, Tabs } from '../parts/page.tsx';
import { Answer, Loading } from '../parts/states.tsx';
import { StatusLabel, toneOf } from '../parts/status.tsx';
import { useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';
import { JobList } from '../run/job-list.tsx';
import { type RunTabProps, targetOf } from '../run/run.ts';
import { Summary, Took, Trail, UnitTags } from '../run/unit-parts.tsx';

const TABS: Record<RunTab, ComponentType<RunTabProps>> = {
  jobs: JobList,
  map: lazy(() => import('../map/run-map.tsx')),
  timeline: lazy(() => import('../timeline/run-timeline.tsx')),
};

export function RunPage(): ReactNode {
  const say = useSay();
  const times = useTimes();
  const { service } = useSession();
  const { execId = '', tab = '' } = useParams();
  // The selected unit goes along from tab to tab.
  const [{ unit }] = useParameters();
  const answer = useOperation(
    'console/run',
    // The other tabs ask for less about each unit, and the heading needs only the held ones.
    { service, execId, onlyHeld: tab !== 'jobs' },
    { follows: { run: execId }, everyMs: 30_000, keepPrevious: true },
  );
  if (!Object.hasOwn(TABS, tab)) return <Redirect replace to={links.run(execId, 'jobs', unit)} />;
  const Tab = TABS[tab as RunTab];
  return (
    <Answer of={answer}>
      {(run) => {
        if (run.execId !== execId) return <Loading />;
        const why = run.waitsFor ?? run.reason;
        return (
          <Page
            fills
            title={leafName(run.path)}
            trail={<Trail path={run.path} root={run.path} execId={execId} />}
            head={
              <>
                <StatusLabel status={run.status} />
                <UnitTags unit={run} />
                <span className="soft">{run.comment}</span>
                <OperationButtons target={targetOf(execId, run)} />
              </>
            }
          >
            <Summary
              facts={[
                [say({ en: 'Execution date', ja: '実行日' }), times.day(run.executionDate)],
                [say({ en: 'Planned', ja: '開始予定' }), run.scheduledAt && times.short(run.scheduledAt)],
                [say({ en: 'Started', ja: '開始' }), run.startedAt && times.exact(run.startedAt)],
                [say({ en: 'Ended', ja: '終了' }), run.endedAt && times.exact(run.endedAt)],
                [
                  say(
                    [run, ...run.units].some(({ status }) => status === 'holding')
                      ? { en: 'End, if released now', ja: '保留解除後の終了見込み' }
                      : { en: 'Expected end', ja: '終了見込み' },
                  ),
                  run.status !== 'AB-cont' && run.expected && times.short(run.expected.endAt),
                ],
                [say({ en: 'Deadline', ja: '終了期限' }), run.endDeadline && times.short(run.endDeadline)],
                [say({ en: 'Time', ja: '所要時間' }), run.startedAt && <Took of={run} />],
                [say({ en: 'Usually', ja: '平均' }), run.usualMs !== null && times.duration(run.usualMs)],
                [say({ en: 'Execution ID', ja: '実行 ID' }), execId],
                [say({ en: 'Registered by', ja: '登録ユーザー' }), run.registeredBy],
              ]}
            />
            {why && (
              <p className="notice" data-tone={toneOf(run.status)}>
                {say(why)}
              </p>
            )}
            <Tabs
              label={say({ en: 'Views of the run', ja: '表示の切り替え' })}
              tabs={[
                [links.run(execId, 'jobs', unit), say({ en: 'Jobs', ja: 'ジョブ一覧' })],
                [links.run(execId, 'map', unit), say({ en: 'Map', ja: 'マップ' })],
                [links.run(execId, 'timeline', unit), say({ en: 'Timeline', ja: 'タイムライン' })],
              ]}
            />
            <Suspense fallback={<Loading />}>
              {answer.isPlaceholderData && tab === 'jobs' ? <Loading /> : <Tab key={execId} run={run} />}
            </Suspense>
          </Page>
        );
      }}
    </Answer>
  );
}
