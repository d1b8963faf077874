import './history.css';
import { leafName, type UnitPath } from '@yakan/core-model';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useOperation } from '../api/queries.ts';
import { useSession } from '../api/session.ts';
import { links, useParameters } from '../frame/links.ts';
import { OperationButtons } from '../operations/operation-buttons.tsx';
import { Page } from '../parts/page.tsx';
import { Answer } from '../parts/states.tsx';
import { useSay } from '../words/language.ts';
import { HistoryGrid } from './history-grid.tsx';
import { JobnetList } from './jobnet-list.tsx';

const RUNS_A_PAGE = 20;

export default function HistoryPage(): ReactNode {
  const [{ unit }] = useParameters();
  return unit === undefined ? <JobnetList /> : <JobnetHistory key={unit} unit={unit} />;
}

function JobnetHistory({ unit }: { unit: UnitPath }): ReactNode {
  const say = useSay();
  const { service } = useSession();
  const [{ before }] = useParameters();
  const request = { service, unit, limit: RUNS_A_PAGE, before: before ? Number(before) : undefined };
  const answer = useOperation('console/history', request, { follows: 'runs', keepPrevious: true });
  const { root, comment } = answer.data ?? {};
  const words = say({ en: 'History', ja: '実行履歴' });
  return (
    <Page
      fills
      title={leafName(root ?? unit)}
      trail={
        <nav className="trail" aria-label={say({ en: 'Where this is', ja: '現在の位置' })}>
          <Link href={links.history()}>{words}</Link>
          <span aria-hidden>›</span>
          {root ?? unit}
        </nav>
      }
      head={
        root && (
          <>
            <span className="soft">{comment}</span>
            <OperationButtons target={{ path: root }} />
          </>
        )
      }
    >
      <section className="card fills history">
        <Answer of={answer}>{(history) => <HistoryGrid history={history} selected={unit} />}</Answer>
      </section>
    </Page>
  );
}
