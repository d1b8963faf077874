import type { UnitPath } from '@yakan/core-model';
import type { Cause } from '@yakan/scheduler';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useOperation } from '../api/queries.ts';
import { useSession } from '../api/session.ts';
import { Some } from '../effects/some.tsx';
import { links } from '../frame/links.ts';
import { Answer } from '../parts/states.tsx';
import { StatusLabel } from '../parts/status.tsx';
import { useSay } from '../words/language.ts';

/** The engine's account of why a unit does or does not run on a date. */
export function Why({ unit, date }: { unit: UnitPath; date: string }): ReactNode {
  const say = useSay();
  const { service } = useSession();
  const answer = useOperation('units/explain', { service, unit, date }, { follows: 'runs' });
  return (
    <Answer of={answer}>
      {({ findings }) =>
        findings.map(({ answer: words, execId, status, causes }, at) => (
          <div key={at} className="stack finding">
            {status && (
              <p className="row">
                <StatusLabel status={status} />
                {/* Only a generation that is still kept has causes, and a page. */}
                {execId && causes.length > 0 && (
                  <Link className="link" href={links.run(execId)}>
                    {execId}
                  </Link>
                )}
              </p>
            )}
            <p>{say(words)}</p>
            {causes.length > 1 && <Causes causes={causes} />}
          </div>
        ))
      }
    </Answer>
  );
}

/** Each unit is explained by the next. */
export function Causes({ causes }: { causes: readonly Cause[] }): ReactNode {
  const say = useSay();
  return (
    <Some of={causes}>
      {({ path, execId, status, reason }) => (
        <li key={`${path} ${execId}`}>
          <span className="row wrap">
            <StatusLabel status={status} />
            <span className="strong">{path}</span>
          </span>
          <span className="soft">{say(reason)}</span>
        </li>
      )}
    </Some>
  );
}
