import { Compass, Unplug } from 'lucide-react';
import { type ReactNode, Suspense } from 'react';
import { Link, Route, Switch, useLocation } from 'wouter';
import { useChangeStream } from '../api/change-stream.ts';
import { managerTime } from '../api/manager-time.ts';
import { useCan, useSession } from '../api/session.ts';
import { PageBoundary } from '../frame/page-boundary.tsx';
import { OperationsProvider } from '../operations/operations-provider.tsx';
import { Page } from '../parts/page.tsx';
import { Empty, Loading } from '../parts/states.tsx';
import { useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';
import { PAGES } from './pages.ts';
import { TopBar } from './top-bar.tsx';

export function Frame(): ReactNode {
  const say = useSay();
  const [location] = useLocation();
  const { service, services } = useSession();
  const canView = useCan()('console/changes');
  return (
    <div className="frame">
      <a className="skip button" href="#main">
        {say({ en: 'Skip to the content', ja: '本文へ移動' })}
      </a>
      <TopBar />
      {canView && services.some(({ name }) => name === service) && <Banners />}
      <main id="main" tabIndex={-1}>
        <OperationsProvider>
          <PageBoundary location={location}>
            <Suspense fallback={<Loading />}>
              <Switch>
                {PAGES.map(({ route, Page }) => (
                  <Route key={route} path={route}>
                    <Page />
                  </Route>
                ))}
                <Route component={NotFound} />
              </Switch>
            </Suspense>
          </PageBoundary>
        </OperationsProvider>
      </main>
    </div>
  );
}

/** What makes the whole page less than it seems. */
function Banners(): ReactNode {
  const say = useSay();
  const times = useTimes();
  const { service, services } = useSession();
  const lostAt = useChangeStream(service);
  const { state, suppressed } = services.find(({ name }) => name === service) ?? {};
  if (lostAt !== undefined) {
    const since = times.exact(managerTime(lostAt));
    return (
      <p className="banner" data-tone="abnormal" role="alert">
        <Unplug aria-hidden />
        {say({
          en: `No contact with the manager since ${since}. What you see may be out of date. Reconnecting…`,
          ja: `${since} からマネージャーに接続できません。表示は最新でない可能性があります。再接続しています…`,
        })}
      </p>
    );
  }
  if (state === 'running' && !suppressed) return null;
  return (
    <p className="banner" data-tone="warning" role="alert">
      {state === 'running' &&
        say({
          en: `Execution is suppressed in ${service}: no job starts.`,
          ja: `${service} は実行抑止中です。ジョブは起動されません。`,
        })}
      {state === 'stopping' && say({ en: `${service} is stopping.`, ja: `${service} は停止処理中です。` })}
      {state === 'stopped' &&
        say({
          en: `${service} is stopped: nothing starts until ajsstart.`,
          ja: `${service} は停止しています。ajsstart で起動するまで何も実行されません。`,
        })}
    </p>
  );
}

function NotFound(): ReactNode {
  const say = useSay();
  return (
    <Page title={say({ en: 'Not found', ja: 'ページがありません' })}>
      <Empty
        icon={Compass}
        title={say({ en: 'The console has no page at this address.', ja: 'この URL のページはありません。' })}
      >
        <Link className="button" href="/">
          {say({ en: 'Go to Tonight', ja: '「今夜」へ戻る' })}
        </Link>
      </Empty>
    </Page>
  );
}
