import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { links } from '../frame/links.ts';
import { More } from '../lists/paged-list.tsx';
import { POLLED, usePages } from '../lists/use-pages.ts';
import { Answer } from '../parts/states.tsx';
import { StatusLabel } from '../parts/status.tsx';
import { useSay } from '../words/language.ts';

/** What runs on an execution agent or waits for it. */
export function AgentJobs({ name }: { name: string }): ReactNode {
  const say = useSay();
  const pages = usePages('agents/jobs', { name }, ({ jobs }) => jobs, POLLED);
  const title = say({ en: 'Its jobs', ja: 'ジョブ' });
  return (
    <section className="stack" aria-label={title}>
      <h3>{title}</h3>
      <Answer of={pages}>
        {(jobs) => (
          <>
            {jobs.length === 0 && (
              <p className="soft">
                {say({ en: 'None runs or waits.', ja: '実行中・待機中のジョブはありません。' })}
              </p>
            )}
            {jobs.map(({ attemptId, jobNumber, unit, status, via, reason, ...job }) => (
              <div key={attemptId}>
                {unit ? (
                  <Link className="link" href={`~/s/${unit.service}${links.job(unit.execId, unit.path)}`}>
                    {unit.path}
                  </Link>
                ) : (
                  `${job.name} #${jobNumber}`
                )}
                <div className="row wrap small">
                  <StatusLabel status={status} />
                  {via && <span className="tag">{via}</span>}
                  {reason && <span className="soft">{say(reason)}</span>}
                </div>
              </div>
            ))}
            <More of={pages} />
          </>
        )}
      </Answer>
    </section>
  );
}
