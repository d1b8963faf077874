import '../lists/lists.css';
import './definitions.css';
import { resolvePath, ROOT_PATH } from '@yakan/core-model';
import type { ReactNode } from 'react';
import { useParameters } from '../frame/links.ts';
import { useSettled } from '../lists/use-settled.ts';
import { TextField } from '../parts/fields.tsx';
import { Page } from '../parts/page.tsx';
import { useSay } from '../words/language.ts';
import { FoundUnits } from './found-units.tsx';
import { UnitPanel } from './unit-panel.tsx';
import { UnitTree } from './unit-tree.tsx';

export default function DefinitionsPage(): ReactNode {
  const say = useSay();
  const [{ unit: named = ROOT_PATH, search = '' }, change] = useParameters();
  const unit = resolvePath(named);
  const text = useSettled(search.trim());
  const choose = (path: string): void => change({ unit: path }, 'push');
  return (
    <Page fills title={say({ en: 'Definitions', ja: '定義' })}>
      <div className="beside">
        <div className="card side units">
          <search className="card-head">
            <TextField
              compact
              type="search"
              label={say({ en: 'Search names and values', ja: '名前や値を検索' })}
              value={search}
              onChange={(value) => change({ search: value })}
            />
          </search>
          {text ? (
            <FoundUnits text={text} chosen={unit} onChoose={choose} />
          ) : (
            <UnitTree chosen={unit} onChoose={choose} />
          )}
        </div>
        <UnitPanel key={unit} path={unit} onRenamed={(to) => change({ unit: to })} />
      </div>
    </Page>
  );
}
