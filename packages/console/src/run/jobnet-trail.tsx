import { leafName, parentPath, type UnitPath } from '@yakan/core-model';
import { Fragment, type ReactNode } from 'react';
import { Button } from '../parts/button.tsx';
import { useSay } from '../words/language.ts';

interface TrailProps {
  readonly root: UnitPath;
  readonly path: UnitPath;
  /** `from` is the jobnet in it that leads to where the user was. */
  readonly onChoose: (jobnet: UnitPath, from: UnitPath) => void;
}

/** The way back from a nested jobnet to its root, within one view. */
export function JobnetTrail({ root, path, onChoose }: TrailProps): ReactNode {
  const say = useSay();
  const nested: UnitPath[] = [];
  for (let each = path; each.length > root.length; each = parentPath(each)) nested.unshift(each);
  return (
    <nav className="jobnet-trail" aria-label={say({ en: 'Nested jobnets', ja: 'ジョブネットの階層' })}>
      {nested.map((from) => (
        <Fragment key={from}>
          <Button look="quiet" onClick={() => onChoose(parentPath(from), from)}>
            {leafName(parentPath(from))}
          </Button>
          <span aria-hidden>›</span>
        </Fragment>
      ))}
      <strong aria-current="location">{leafName(path)}</strong>
    </nav>
  );
}
