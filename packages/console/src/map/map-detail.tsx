import { isWithin, leafName } from '@yakan/core-model';
import { Hourglass, Link2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useOperation } from '../api/queries.ts';
import { useSession } from '../api/session.ts';
import { links } from '../frame/links.ts';
import type { Target } from '../operations/action.ts';
import { OperationButtons } from '../operations/operation-buttons.tsx';
import { Button } from '../parts/button.tsx';
import { StatusLabel } from '../parts/status.tsx';
import { Took, UnitTags } from '../run/unit-parts.tsx';
import { useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';
import type { Impact } from './highlight.ts';
import type { MapBox, MapModel } from './map-model.ts';

interface DetailProps {
  readonly model: MapModel;
  readonly selected: MapBox | undefined;
  readonly impact: Impact | undefined;
  readonly target: Target;
  readonly onEnter: (box: MapBox) => void;
}

/** Below the map: the selected unit, or how to read and work the map. */
export function MapDetail({ model, selected, impact, target, onEnter }: DetailProps): ReactNode {
  const say = useSay();
  if (!selected) {
    return (
      <footer className="map-detail soft small">
        <div className="stack">
          <div className="row wrap map-key">
            <span>
              <i className="conditional" />
              {say({ en: 'conditional relation', ja: '条件接続' })}
            </span>
            <span>
              <i className="recovery" />
              {say({ en: 'recovery unit', ja: 'リカバリーユニット' })}
            </span>
            <span>
              <Hourglass aria-hidden />
              {say({ en: 'wait condition', ja: '待ち合わせ条件' })}
            </span>
            <span>
              <Link2 aria-hidden />
              {say({ en: 'connector', ja: 'ジョブネットコネクタ' })}
            </span>
          </div>
          <div className="row wrap">
            {(model.wait ?? model.connection) ? (
              <Ties unit={model} root={model.root} execId={target.execId} />
            ) : (
              say({
                en: 'Arrow keys follow relations, Enter opens, Space unfolds a jobnet. Right-click or Shift+F10 for operations.',
                ja: '矢印キーで関連線をたどり、Enter で開き、Space でジョブネットを展開します。右クリックまたは Shift+F10 で操作できます。',
              })
            )}
          </div>
        </div>
      </footer>
    );
  }
  const leaf = target.execId
    ? { en: 'Open job', ja: 'ジョブを開く' }
    : { en: 'Open definition', ja: '定義を開く' };
  return (
    <footer className="map-detail">
      <div className="stack">
        <div className="row wrap">
          <strong>{leafName(selected.path)}</strong>
          {target.status && <StatusLabel status={target.status} />}
          <span className="soft">{selected.comment}</span>
          {impact && <Counts impact={impact} root={model.root} />}
        </div>
        <div className="row wrap soft small">
          {target.execId && <Course execId={target.execId} unit={selected.path} />}
          <Ties unit={selected} root={model.root} execId={target.execId} />
        </div>
      </div>
      <OperationButtons target={target}>
        <Button onClick={() => onEnter(selected)}>
          {say(selected.holds === null ? leaf : { en: 'Go inside', ja: '中を表示' })}
        </Button>
      </OperationButtons>
    </footer>
  );
}

function Counts({ impact, root }: { impact: Impact; root: string }): ReactNode {
  const say = useSay();
  const tag = (units: Impact['upstream'], en: string, ja: string): ReactNode => {
    const far = units.filter(({ path }) => !isWithin(path, root)).length;
    return (
      <span className="tag">
        {say({ en: `${units.length} ${en}`, ja: `${ja} ${units.length} 件` })}
        {far > 0 && say({ en: ` (${far} in other jobnets)`, ja: `（他のジョブネット ${far} 件）` })}
      </span>
    );
  };
  const { upstream, downstream, hidden } = impact;
  return (
    <>
      {tag(upstream, 'upstream', '先行')}
      {tag(downstream, 'downstream', '後続')}
      {hidden > 0 && (
        <span className="tag">
          {say({
            en: `${hidden} more that you may not view`,
            ja: `ほかに参照権限のないユニット ${hidden} 件`,
          })}
        </span>
      )}
    </>
  );
}

/** An outage shows in the frame's banner, so nothing is said here without an answer. */
function Course({ execId, unit }: { execId: string; unit: string }): ReactNode {
  const say = useSay();
  const times = useTimes();
  const { service } = useSession();
  const { data: job } = useOperation(
    'console/job',
    { service, execId, unit },
    { follows: { run: execId }, keepUnused: false },
  );
  if (!job) return null;
  const why = job.waitsFor ?? job.reason;
  return (
    <>
      <UnitTags unit={job} />
      {job.startedAt && (
        <span>
          {times.exact(job.startedAt)} – {job.endedAt && times.exact(job.endedAt)} (<Took of={job} />)
        </span>
      )}
      {job.code !== null && <span>{say({ en: `code ${job.code}`, ja: `終了コード ${job.code}` })}</span>}
      {job.expected && (
        <span>
          {say({ en: 'expected end', ja: '終了見込み' })} {times.short(job.expected.endAt)}
        </span>
      )}
      {why && <span>{say(why)}</span>}
    </>
  );
}

/** What ties a unit to others beyond its relations. */
function Ties(props: {
  unit: Pick<MapBox, 'wait' | 'connection'>;
  root: string;
  execId: string | undefined;
}): ReactNode {
  const {
    unit: { wait, connection },
    root,
    execId,
  } = props;
  const say = useSay();
  // Which run of another jobnet is meant can be seen from its history.
  const hrefOf = (path: string): string => {
    if (!execId) return links.map(path);
    return path.startsWith(`${root}/`) ? links.run(execId, 'map', path) : links.history(path);
  };
  const elsewhere = [connection?.host, connection?.service].filter(Boolean).join(' ');
  return (
    <>
      {wait &&
        say(
          wait.method === 'or'
            ? { en: 'Waits for one of:', ja: '待ち合わせ（OR）:' }
            : { en: 'Waits for:', ja: '待ち合わせ:' },
        )}
      {wait?.targets.map((path) => (
        <Link key={path} className="map-tie" href={hrefOf(path)}>
          {path}
        </Link>
      ))}
      {connection && <span>{say({ en: 'Connected to:', ja: '接続先:' })}</span>}
      {connection &&
        (elsewhere ? (
          <span>{`${connection.path} (${elsewhere})`}</span>
        ) : (
          <Link className="map-tie" href={hrefOf(connection.path)}>
            {connection.path}
          </Link>
        ))}
    </>
  );
}
