import type { Message } from '@yakan/core-model';
import type { OutputStream } from '@yakan/protocol/agent/protocol.ts';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { ChangeButton } from '../agents/agent-parts.tsx';
import type { Response } from '../api/call.ts';
import { useOperation } from '../api/queries.ts';
import { links } from '../frame/links.ts';
import { plainOutput } from '../job/output-text.ts';
import { type StateLook, StateWord } from '../lists/state-word.tsx';
import { POLLED } from '../lists/use-pages.ts';
import { Answer, ErrorNotice } from '../parts/states.tsx';
import { useSay } from '../words/language.ts';

export type ActionResult = Response<'actions/results'>['results'][number];

export const ACTION_LOOKS: Record<ActionResult['status'], StateLook> = {
  wait: ['waiting', { en: 'Waiting', ja: '送信待ち' }],
  running: ['running', { en: 'Running', ja: '実行中' }],
  ended: ['normal', { en: 'Ended', ja: '終了' }],
  fail: ['abnormal', { en: 'Could not start', ja: '実行不可' }],
  error: ['abnormal', { en: 'Failed', ja: '実行失敗' }],
  kill: ['abnormal', { en: 'Killed', ja: '強制終了' }],
  unknown: ['warning', { en: 'Unknown', ja: '状態不明' }],
  suppressed: ['not-run', { en: 'Suppressed', ja: '抑止' }],
  'cut-off': ['warning', { en: 'Cut off', ja: '打ち切り' }],
  folded: ['not-run', { en: 'In a digest', ja: 'まとめて通知' }],
};

const STREAMS: Record<OutputStream, Message> = {
  stdout: { en: 'Output', ja: '標準出力' },
  stderr: { en: 'Errors', ja: '標準エラー出力' },
};

export function ActionState({ result: { status, failed, code } }: { result: ActionResult }): ReactNode {
  const byCode: StateLook = ['abnormal', { en: `Failed (code ${code})`, ja: `失敗（コード ${code}）` }];
  return <StateWord look={status === 'ended' && failed ? byCode : ACTION_LOOKS[status]} />;
}

export function UnitLink({ unit }: { unit: NonNullable<ActionResult['event']['unit']> }): ReactNode {
  const { service, path, execId, isJob } = unit;
  const view =
    execId === null ? links.definitions(path) : isJob ? links.job(execId, path) : links.run(execId);
  return (
    <Link className="link" href={`~/s/${service}${view}`}>
      {path} {execId}
    </Link>
  );
}

/** What its command wrote, and the way to run it again. */
export function ActionOutcome({ result }: { result: ActionResult }): ReactNode {
  const { id, name, status, jobNumber } = result;
  return (
    <>
      {/* With a new key it is read once more when the command has ended. */}
      {jobNumber !== null && <Written key={`stdout ${status}`} result={result} stream="stdout" />}
      {jobNumber !== null && <Written key={`stderr ${status}`} result={result} stream="stderr" />}
      {status !== 'wait' && status !== 'running' && (
        <div className="row">
          <ChangeButton
            operation="actions/rerun"
            request={{ id }}
            subject={`${name} #${id}`}
            words={{ en: 'Run again', ja: '再実行' }}
            effect={{
              en: 'It is carried out once more for the same event, as its rule is defined now.',
              ja: '同じイベントに対して、現在の定義でもう一度実行します。',
            }}
          />
        </div>
      )}
    </>
  );
}

function Written({
  result: { id, status },
  stream,
}: {
  result: ActionResult;
  stream: OutputStream;
}): ReactNode {
  const say = useSay();
  const everyMs = status === 'running' ? POLLED.everyMs : undefined;
  const { data, error } = useOperation(
    'console/action-output',
    { id, stream },
    { follows: 'nothing', everyMs },
  );
  if (error) return stream === 'stdout' && <ErrorNotice error={error} />;
  if (!data?.size) return null;
  return (
    <div>
      <span className="soft small">
        {say(STREAMS[stream])}
        {data.from > 0 &&
          say({
            en: ` (the end; all of it: yakan actions output ${id})`,
            ja: `（末尾。全体は yakan actions output ${id}）`,
          })}
      </span>
      <pre>{plainOutput(data.text)}</pre>
    </div>
  );
}

export function ActionsOfEvent({ serial }: { serial: number }): ReactNode {
  const say = useSay();
  const answer = useOperation('actions/results', { event: serial }, POLLED);
  const title = say({ en: 'Its actions', ja: 'このイベントのアクション' });
  return (
    <section className="stack" aria-label={title}>
      <h3>{title}</h3>
      <Answer of={answer}>
        {({ results }) =>
          results.length === 0 ? (
            <p className="soft">{say({ en: 'It called for none.', ja: 'アクションはありません。' })}</p>
          ) : (
            results.map((result) => (
              <div key={result.id} className="stack">
                <div className="row wrap">
                  <span className="strong">{result.name}</span>
                  <span className="soft small">#{result.id}</span>
                  <ActionState result={result} />
                </div>
                {result.reason && <p className="small">{say(result.reason)}</p>}
                <ActionOutcome result={result} />
              </div>
            ))
          )
        }
      </Answer>
    </section>
  );
}
