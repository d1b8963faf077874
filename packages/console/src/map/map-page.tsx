import { leafName } from '@yakan/core-model';
import type { ReactNode } from 'react';
import { Link, Redirect } from 'wouter';
import { useOperation } from '../api/queries.ts';
import { useSession } from '../api/session.ts';
import { links, useParameters } from '../frame/links.ts';
import { OperationButtons } from '../operations/operation-buttons.tsx';
import { Page } from '../parts/page.tsx';
import { useSay } from '../words/language.ts';
import { MapCard } from './jobnet-map.tsx';

/** The map of a jobnet as it is defined, which needs no run. */
export default function MapPage(): ReactNode {
  const say = useSay();
  const { service } = useSession();
  const [{ in: within, unit }] = useParameters();
  const shown = within ?? unit;
  const request = shown === undefined ? undefined : { service, unit: shown, limit: 1 };
  const { data: history } = useOperation('console/history', request, { follows: 'runs', keepPrevious: true });
  if (shown === undefined) return <Redirect replace to={links.definitions()} />;
  const latest = history?.runs[0];
  return (
    <Page
      fills
      title={leafName(history?.root ?? shown)}
      head={
        <>
          <span className="tag">{say({ en: 'as defined', ja: '定義' })}</span>
          <span className="soft">{history?.comment}</span>
          {history && (
            <OperationButtons target={{ path: history.root }}>
              {latest && (
                <Link className="button" href={links.run(latest.execId, 'map')}>
                  {say({ en: 'Latest run', ja: '最新の実行' })}
                </Link>
              )}
            </OperationButtons>
          )}
        </>
      }
    >
      <MapCard jobnet={shown} />
    </Page>
  );
}
