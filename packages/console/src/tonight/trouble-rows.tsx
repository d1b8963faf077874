import { leafName, parentPath, ROOT_PATH } from '@yakan/core-model';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { Response } from '../api/call.ts';
import { links } from '../frame/links.ts';
import { Button } from '../parts/button.tsx';
import { StatusMark } from '../parts/status.tsx';
import { useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';

type Trouble = Response<'console/tonight'>['troubles'][number];

const LISTED = { first: 8, step: 50, jobnets: 5 };

/** What needs a person, and shows in no unit's status. */
export function Troubles({ troubles }: { troubles: readonly Trouble[] }): ReactNode {
  const say = useSay();
  const [limit, setLimit] = useState(LISTED.first);
  const title = say({ en: 'Needs attention', ja: '要対応' });
  const rest = troubles.length - limit;
  if (troubles.length === 0) return null;
  return (
    <section className="card group" aria-label={title}>
      <h2 className="card-head" data-tone="abnormal">
        {title} <span className="tag">{troubles.length.toLocaleString('en')}</span>
      </h2>
      <ul>
        {troubles.slice(0, limit).map((trouble) => (
          <TroubleRow key={trouble.id} trouble={trouble} />
        ))}
      </ul>
      {rest > 0 && (
        <Button look="quiet" onClick={() => setLimit(limit + LISTED.step)}>
          {say({ en: `${rest} more`, ja: `ほか ${rest} 件` })}
        </Button>
      )}
    </section>
  );
}

function TroubleRow({ trouble }: { trouble: Trouble }): ReactNode {
  const say = useSay();
  const times = useTimes();
  const { level, path, host, affects, title, reason, advice, since } = trouble;
  const jobnets = affects.slice(0, LISTED.jobnets).map((unit) => unit.path);
  const others = affects.length - jobnets.length;
  const heldUp = `${jobnets.join(', ')}${others > 0 ? ` +${others}` : ''}`;
  return (
    <li className="trouble-row">
      <StatusMark
        tone={level === 'error' ? 'abnormal' : 'warning'}
        label={say(level === 'error' ? { en: 'error', ja: 'エラー' } : { en: 'warning', ja: '警告' })}
      />
      <div className="lines">
        <span>
          {path === null ? (
            <span className="strong">{host}</span>
          ) : (
            <Link className="strong link" href={linkTo(trouble, path)} title={path}>
              {leafName(path)}
            </Link>
          )}{' '}
          {say(title)}{' '}
          {path !== null && parentPath(path) !== ROOT_PATH && (
            <span className="soft small">{parentPath(path)}</span>
          )}
        </span>
        <span className="small">{say(reason)}</span>
        {heldUp && <span className="small">{say({ en: `Holds up ${heldUp}`, ja: `影響: ${heldUp}` })}</span>}
        <span className="soft small">
          {say(advice)
            .split('`')
            .map((part, at) => (at % 2 === 1 ? <code key={at}>{part}</code> : part))}
        </span>
      </div>
      <time className="soft small" title={times.full(since)}>
        {times.short(since)}
      </time>
    </li>
  );
}

function linkTo({ execId, isJob }: Trouble, path: string): string {
  if (execId === null) return links.history(path);
  // The event jobs of a start condition have no page.
  return isJob && !path.includes('/.CONDITION/') ? links.job(execId, path) : links.run(execId);
}
