import { leafName, parentPath, type UnitPath } from '@yakan/core-model';
import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { useSession } from '../api/session.ts';
import { More } from '../lists/paged-list.tsx';
import { usePages } from '../lists/use-pages.ts';
import { Answer, Empty } from '../parts/states.tsx';
import { useSay } from '../words/language.ts';
import { UnitIcon } from './unit-icon.tsx';

export function FoundUnits({
  text,
  chosen,
  onChoose,
}: {
  text: string;
  chosen: UnitPath;
  onChoose: (path: UnitPath) => void;
}): ReactNode {
  const say = useSay();
  const { service } = useSession();
  const pages = usePages(
    'units/find',
    { service, text, literal: true, ignoreCase: true },
    ({ units }) => units,
    { follows: 'definitions', keepPrevious: true },
  );
  return (
    <Answer of={pages}>
      {(units) =>
        units.length === 0 ? (
          <Empty
            icon={SearchX}
            title={say({ en: 'No unit matches.', ja: '該当するユニットはありません。' })}
          />
        ) : (
          <div className="side-body unit-list">
            {units.map(({ path, type, matches: [match] }) => (
              <button
                key={path}
                type="button"
                className="found-unit"
                aria-current={path === chosen}
                onClick={() => onChoose(path)}
              >
                <span className="row">
                  <UnitIcon type={type} />
                  <span className="clip strong">{leafName(path)}</span>
                </span>
                <span className="clip soft small">{parentPath(path)}</span>
                {match && <code className="clip soft">{`${match.key}=${match.value}`}</code>}
              </button>
            ))}
            <More of={pages} />
          </div>
        )
      }
    </Answer>
  );
}
