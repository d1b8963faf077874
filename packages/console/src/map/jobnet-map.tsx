import './map.css';
import { isWithin, leafName, parentPath, statusWord, type UnitPath } from '@yakan/core-model';
import { type ReactNode, useMemo, useState } from 'react';
import { useLocation } from 'wouter';
import { useOperation } from '../api/queries.ts';
import { useSession } from '../api/session.ts';
import { links } from '../frame/links.ts';
import type { Target } from '../operations/action.ts';
import { useOperations } from '../operations/use-operations.ts';
import { Answer, Empty } from '../parts/states.tsx';
import { useLanguage, useSay } from '../words/language.ts';
import { highlightAround, withFound } from './highlight.ts';
import { type MapActions, MapCanvas } from './map-canvas.tsx';
import { MapDetail } from './map-detail.tsx';
import { type JobnetMap, modelOf, type Results } from './map-model.ts';
import { MapToolbar } from './map-toolbar.tsx';
import { type MapPlace, useMapPlace } from './use-map-place.ts';

interface MapProps {
  /** What is shown if the URL names nothing. */
  readonly jobnet: UnitPath;
  /** The root of the run. Without it the definition is shown. */
  readonly run?: Target & { readonly execId: string };
}

/** Structure and statuses are two answers, so that a job's end fetches and draws no structure. */
export function MapCard({ jobnet, run }: MapProps): ReactNode {
  const { service } = useSession();
  const place = useMapPlace();
  const { shown = jobnet, open, automatic } = place;
  const execId = run?.execId;
  const map = useOperation(
    'console/map',
    { service, execId, unit: shown, open, automatic },
    { follows: 'definitions', keepPrevious: true },
  );
  const standing = useOperation('console/results', execId ? { service, execId } : undefined, {
    follows: { run: execId ?? '' },
  });
  const results = useMemo(
    () => standing.data && new Map(standing.data.units.map((unit) => [unit.path, unit])),
    [standing.data],
  );
  return (
    <section className="card fills map">
      <Answer of={map}>
        {(known) => {
          const view = <MapView map={known} results={results} place={place} run={run} />;
          return run ? <Answer of={standing}>{() => view}</Answer> : view;
        }}
      </Answer>
    </section>
  );
}

function MapView(props: {
  map: JobnetMap;
  results: Results | undefined;
  place: MapPlace;
  run: MapProps['run'];
}): ReactNode {
  const { map, results, place, run } = props;
  const say = useSay();
  const language = useLanguage();
  const [, navigate] = useLocation();
  const { openMenu } = useOperations();
  const [search, setSearch] = useState('');
  const model = useMemo(() => modelOf(map), [map]);
  const selected = place.selected === undefined ? undefined : model.byPath.get(place.selected);

  const found = useMemo(() => {
    const wanted = search.trim().toLowerCase();
    if (!wanted) return undefined;
    return [...model.boxes, ...model.undrawn]
      .filter(({ path, comment }) => {
        const status = results?.get(path)?.status;
        return [leafName(path), comment, status && statusWord(status, language)]
          .join('\n')
          .toLowerCase()
          .includes(wanted);
      })
      .map(({ path }) => path)
      .sort(new Intl.Collator(language, { numeric: true }).compare);
  }, [model, results, search, language]);
  const { service } = useSession();
  // The last answer stays until the next, so that the map does not flash at each arrow key.
  const { data: impact } = useOperation(
    'units/impact',
    selected && { service, unit: selected.path, execId: run?.execId },
    { follows: 'definitions', keepPrevious: true },
  );
  const around = useMemo(() => highlightAround(selected?.path, impact), [selected, impact]);
  const highlight = useMemo(() => (found ? withFound(around, withJobnets(found)) : around), [around, found]);

  const targetAt = (path: UnitPath): Target => {
    if (path === run?.path) return run;
    const result = results?.get(path);
    if (!result) return { path };
    const { status, willHold = false, skipped = false } = result;
    return { execId: run?.execId, path, status, willHold, skipped };
  };
  const actions: MapActions = {
    select: (path) => place.select(model.path, path),
    enter({ path, holds }) {
      if (holds !== null) place.go(path);
      else navigate(run && results?.has(path) ? links.job(run.execId, path) : links.definitions(path));
    },
    leave() {
      if (model.path !== model.root) place.go(parentPath(model.path), model.path);
    },
    fold({ path, holds, isOpen }) {
      if (!holds) return;
      const open = model.boxes
        .filter((box) => box.isOpen && !isWithin(box.path, path))
        .map((box) => box.path);
      place.arrange({ open: isOpen ? open : [...open, path] }, { in: model.path, unit: path });
    },
    menu: (path, rect, opener) => openMenu(targetAt(path), { rect, opener }),
  };

  return (
    <>
      <MapToolbar model={model} place={place} search={search} found={found} onSearch={setSearch} />
      {model.boxes.length === 0 ? (
        <Empty
          title={say({ en: 'This jobnet holds no units.', ja: 'このジョブネットにはユニットがありません。' })}
        />
      ) : (
        <MapCanvas
          model={model}
          results={results}
          selected={selected}
          highlight={highlight}
          actions={actions}
        />
      )}
      <MapDetail
        model={model}
        selected={selected}
        impact={impact?.path === selected?.path ? impact : undefined}
        target={targetAt(selected?.path ?? model.path)}
        onEnter={actions.enter}
      />
    </>
  );
}

function withJobnets(paths: readonly UnitPath[]): Set<UnitPath> {
  const all = new Set(paths);
  for (const path of all) all.add(parentPath(path));
  return all;
}
