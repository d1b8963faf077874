import { hasEnded, type Message, type UnitPath } from '@yakan/core-model';
import type { OutputStream } from '@yakan/protocol/agent/protocol.ts';
import { FileText, WrapText } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Request } from '../api/call.ts';
import { useOperation } from '../api/queries.ts';
import { useSession } from '../api/session.ts';
import { useParameters } from '../frame/links.ts';
import { Button } from '../parts/button.tsx';
import { SelectField } from '../parts/fields.tsx';
import { Answer, Empty } from '../parts/states.tsx';
import { toneOf } from '../parts/status.tsx';
import { useSay } from '../words/language.ts';
import type { Attempt } from './attempt-facts.tsx';
import { bytesText } from './output-text.ts';
import { OutputLines, OutputPosition, type Window } from './output-window.tsx';

type Encoding = NonNullable<Request<'console/output'>['encoding']>;

const STREAMS: Record<OutputStream, Message> = {
  stdout: { en: 'Output', ja: '標準出力' },
  stderr: { en: 'Errors', ja: '標準エラー出力' },
};
const ENCODINGS: Record<Encoding, string> = { 'utf-8': 'UTF-8', cp932: 'Shift_JIS', 'euc-jp': 'EUC-JP' };
const FOLLOW_MS = 1000;

/** One window of the output at a time, so a gigabyte costs what a page does. At the end it follows the job. */
export function Output({
  execId,
  unit,
  attempt,
}: {
  execId: string;
  unit: UnitPath;
  attempt: Attempt;
}): ReactNode {
  const say = useSay();
  const { service } = useSession();
  const [parameters, change] = useParameters();
  const [window, setWindow] = useState<Window>();
  const [encoding, setEncoding] = useState<Encoding | 'auto'>('auto');
  // Going to the end scrolls there, even if the same bytes are shown.
  const [visits, setVisits] = useState(0);
  const [wraps, setWraps] = useState(true);

  const everyMs = hasEnded(attempt.status) ? undefined : FOLLOW_MS;
  const asked = { service, execId, unit, attempt: attempt.number };
  const sizeOptions = { follows: { run: execId }, everyMs };
  const measured = {
    stdout: useOperation('runs/output', { ...asked, stream: 'stdout', limit: 0 }, sizeOptions),
    stderr: useOperation('runs/output', { ...asked, stream: 'stderr', limit: 0 }, sizeOptions),
  };
  const sizes = { stdout: measured.stdout.data?.size, stderr: measured.stderr.data?.size };
  // A failure opens on its errors.
  const wentWrong = ['abnormal', 'warning'].includes(toneOf(attempt.status));
  const usual =
    (sizes.stderr || measured.stderr.isError) && (wentWrong || sizes.stdout === 0) ? 'stderr' : 'stdout';
  const stream: OutputStream =
    parameters.stream === 'stdout' || parameters.stream === 'stderr' ? parameters.stream : usual;
  // Of a stream that is gone, the window says so.
  const isKnown = !measured.stdout.isPending && !measured.stderr.isPending;
  // The last lines are asked for by the size, so they are read again only when there are more.
  const shown = window ?? { to: sizes[stream] ?? 0 };
  const request: Request<'console/output'> = {
    ...asked,
    stream,
    window: shown,
    encoding: encoding === 'auto' ? undefined : encoding,
  };
  const answer = useOperation('console/output', isKnown ? request : undefined, {
    follows: 'nothing',
    keepPrevious: true,
    keepUnused: false,
  });
  const size = sizes[stream] ?? 0;
  const detected = Object.entries(ENCODINGS).find(
    ([name]) => encoding === 'auto' && name === answer.data?.encoding,
  )?.[1];

  return (
    <section className="card fills" aria-label={say({ en: 'What it wrote', ja: 'ジョブの出力' })}>
      <div className="card-head output-bar">
        {(['stdout', 'stderr'] as const).map((each) => (
          <Button
            key={each}
            look="quiet"
            aria-pressed={each === stream}
            onClick={() => {
              setWindow(undefined);
              change({ stream: each });
            }}
          >
            {say(STREAMS[each])}{' '}
            <span className="small">{measured[each].isError ? '?' : bytesText(sizes[each] ?? 0)}</span>
          </Button>
        ))}
        {everyMs && !window && (
          <span className="tag" data-tone="running">
            {say({ en: 'live', ja: '追従中' })}
          </span>
        )}
        <div className="row push">
          <Button
            look="quiet"
            icon={WrapText}
            label={say({ en: 'Wrap long lines', ja: '長い行を折り返す' })}
            aria-pressed={wraps}
            onClick={() => setWraps(!wraps)}
          />
          <SelectField<Encoding | 'auto'>
            compact
            label={say({ en: 'Encoding', ja: '文字コード' })}
            value={encoding}
            onChange={setEncoding}
            options={[
              ['auto', say({ en: 'Automatic', ja: '自動判別' }) + (detected ? ` (${detected})` : '')],
              ...(Object.entries(ENCODINGS) as [Encoding, string][]),
            ]}
          />
        </div>
      </div>
      <Answer of={answer}>
        {(piece) => (
          <>
            {size === 0 ? (
              <Empty
                icon={FileText}
                title={say(
                  everyMs
                    ? { en: 'Nothing has been written yet.', ja: 'まだ出力はありません。' }
                    : { en: 'Nothing was written.', ja: '出力はありません。' },
                )}
              />
            ) : (
              <OutputLines
                key={`${stream} ${visits}`}
                label={say(STREAMS[stream])}
                piece={piece}
                window={window}
                wraps={wraps}
                onLeaveEnd={() => piece.from > 0 && setWindow({ to: piece.to })}
              />
            )}
            {(piece.from > 0 || window) && (
              <OutputPosition
                piece={piece}
                size={size}
                go={(to) => {
                  setWindow(to);
                  if (!to) setVisits(visits + 1);
                }}
              />
            )}
          </>
        )}
      </Answer>
    </section>
  );
}
