import './job.css';
import { leafName, statusWord } from '@yakan/core-model';
import { Hourglass, Workflow } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useParams } from 'wouter';
import type { Response } from '../api/call.ts';
import { useOperation } from '../api/queries.ts';
import { useSession } from '../api/session.ts';
import { links, useParameters } from '../frame/links.ts';
import { OperationButtons } from '../operations/operation-buttons.tsx';
import { Page } from '../parts/page.tsx';
import { Answer, Empty } from '../parts/states.tsx';
import { StatusLabel, StatusMark, toneOf } from '../parts/status.tsx';
import { targetOf } from '../run/run.ts';
import { Summary, Took, Trail, UnitTags } from '../run/unit-parts.tsx';
import { useLanguage, useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';
import { AttemptFacts } from './attempt-facts.tsx';
import { Output } from './output.tsx';

type Job = Response<'console/job'>;

export function JobPage(): ReactNode {
  const { service } = useSession();
  const { execId = '' } = useParams();
  const [{ unit = '/' }] = useParameters();
  const answer = useOperation('console/job', { service, execId, unit }, { follows: { run: execId } });
  return <Answer of={answer}>{(job) => <JobView job={job} />}</Answer>;
}

function JobView({ job }: { job: Job }): ReactNode {
  const say = useSay();
  const language = useLanguage();
  const times = useTimes();
  const [parameters, change] = useParameters();
  const { execId, path, launches } = job;
  // Without a choice it follows the job into its next attempt.
  const latest = launches.at(-1);
  const attempt = launches[Number(parameters.attempt) - 1] ?? latest;
  // The job's own standing is that of its latest attempt, or what an operator has made of it.
  const shown = attempt && attempt !== latest ? attempt : job;
  const why = (shown === job ? job.waitsFor : null) ?? shown.reason;
  const attemptsWord = say({ en: 'Attempts', ja: '実行回' });
  return (
    <Page
      fills
      title={leafName(path)}
      trail={<Trail path={path} root={job.root} execId={execId} />}
      head={
        <>
          <span role="status">
            <StatusLabel status={shown.status} />
          </span>
          <UnitTags unit={{ ...job, attempts: attempt?.number ?? job.attempts }} />
          <span className="soft">{job.comment}</span>
          <OperationButtons target={targetOf(execId, job)}>
            <Link className="button" href={links.run(execId, 'map', path)}>
              <Workflow aria-hidden />
              {say({ en: 'Show on the map', ja: 'マップで表示' })}
            </Link>
          </OperationButtons>
        </>
      }
    >
      <Summary
        facts={[
          [say({ en: 'Return code', ja: '終了コード' }), shown.code],
          [say({ en: 'Started', ja: '開始' }), attempt?.startedAt && times.exact(attempt.startedAt)],
          [say({ en: 'Ended', ja: '終了' }), attempt?.endedAt && times.exact(attempt.endedAt)],
          [say({ en: 'Expected end', ja: '終了見込み' }), job.expected && times.short(job.expected.endAt)],
          [say({ en: 'Time', ja: '所要時間' }), attempt?.startedAt && <Took of={attempt} />],
          [say({ en: 'Usually', ja: '平均' }), job.usualMs !== null && times.duration(job.usualMs)],
          [say({ en: 'Execution ID', ja: '実行 ID' }), execId],
        ]}
      />
      {why && (
        <p className="notice" data-tone={toneOf(shown.status)}>
          {say(why)}
        </p>
      )}
      {attempt ? (
        <div className="job">
          <Output key={`${path} ${attempt.number}`} execId={execId} unit={path} attempt={attempt} />
          <div className="stack">
            <AttemptFacts attempt={attempt} />
            <nav className="card attempts" aria-label={attemptsWord}>
              <h2 className="card-head">{attemptsWord}</h2>
              {launches.toReversed().map((each) => (
                <button
                  key={each.number}
                  type="button"
                  aria-pressed={each === attempt}
                  onClick={() => change({ attempt: each === latest ? undefined : String(each.number) })}
                >
                  <StatusMark tone={toneOf(each.status)} label={statusWord(each.status, language)} />
                  <span className="strong">#{each.number}</span>
                  <span className="clip">
                    {each.broadcast ? each.host : each.startedAt && times.exact(each.startedAt)}
                  </span>
                  <span className="soft push">
                    {each.code !== null && `${say({ en: 'code', ja: 'コード' })} ${each.code}`}
                  </span>
                </button>
              ))}
            </nav>
          </div>
        </div>
      ) : (
        <section className="card fills">
          <Empty
            icon={Hourglass}
            title={say({
              en: 'No process has been started for it in this run.',
              ja: 'この世代では、プロセスは起動されていません。',
            })}
          />
        </section>
      )}
    </Page>
  );
}
