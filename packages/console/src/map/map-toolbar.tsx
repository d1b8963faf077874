import { leafName, parentPath, type UnitPath } from '@yakan/core-model';
import { ChevronDown, ChevronUp, Network, UnfoldVertical } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../parts/button.tsx';
import { TextField } from '../parts/fields.tsx';
import { JobnetTrail } from '../run/jobnet-trail.tsx';
import { useSay } from '../words/language.ts';
import type { MapModel } from './map-model.ts';
import type { MapPlace } from './use-map-place.ts';

interface ToolbarProps {
  readonly model: MapModel;
  readonly place: MapPlace;
  readonly search: string;
  /** In the whole root jobnet. Undefined without a search. */
  readonly found: readonly UnitPath[] | undefined;
  readonly onSearch: (search: string) => void;
}

export function MapToolbar({ model, place, search, found, onSearch }: ToolbarProps): ReactNode {
  const say = useSay();
  const at = found?.indexOf(place.selected ?? '') ?? -1;
  const step = (by: 1 | -1): void => {
    const path = found?.at(by > 0 ? (at + 1) % found.length : Math.max(at, 0) - 1);
    if (path === undefined) return;
    if (model.byPath.has(path)) place.select(model.path, path);
    else place.go(parentPath(path), path);
  };
  return (
    <div className="card-head">
      <JobnetTrail root={model.root} path={model.path} onChoose={(jobnet, from) => place.go(jobnet, from)} />
      <span className="row push">
        <span className="soft small" role="status">
          {found?.length === 0 && say({ en: 'No unit fits', ja: '該当なし' })}
          {!!found?.length &&
            (at < 0
              ? say({ en: `${found.length} found`, ja: `${found.length} 件` })
              : `${at + 1} / ${found.length}`)}
          {at >= 0 && <span className="unseen"> {leafName(place.selected ?? '')}</span>}
        </span>
        {!!found?.length && (
          <span>
            <Button
              look="quiet"
              icon={ChevronUp}
              label={say({ en: 'Previous match', ja: '前の一致' })}
              onClick={() => step(-1)}
            />
            <Button
              look="quiet"
              icon={ChevronDown}
              label={say({ en: 'Next match', ja: '次の一致' })}
              onClick={() => step(1)}
            />
          </span>
        )}
        <TextField
          compact
          type="search"
          label={say({ en: 'Find a unit', ja: 'ユニットを検索' })}
          value={search}
          onChange={onSearch}
          onKeyDown={({ key, shiftKey, nativeEvent }) => {
            if (key === 'Enter' && !nativeEvent.isComposing) step(shiftKey ? -1 : 1);
          }}
        />
      </span>
      {model.boxes.some(({ holds }) => holds) && (
        <Button
          look="quiet"
          icon={UnfoldVertical}
          aria-pressed={place.open === 'all'}
          onClick={() => place.arrange({ open: place.open === 'all' ? [] : 'all' })}
        >
          {say({ en: 'Open all', ja: 'すべて展開' })}
        </Button>
      )}
      <Button
        look="quiet"
        icon={Network}
        aria-pressed={place.automatic}
        onClick={() => place.arrange({ automatic: !place.automatic })}
      >
        {say({ en: 'Automatic layout', ja: '自動整列' })}
      </Button>
    </div>
  );
}
