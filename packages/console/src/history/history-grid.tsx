import { leafName, pathNames, type UnitPath } from '@yakan/core-model';
import { ChevronLeft, ChevronRight, Grid3x3, SearchX, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { links, useParameters } from '../frame/links.ts';
import { useOperations } from '../operations/use-operations.ts';
import { Button } from '../parts/button.tsx';
import { NameSearch } from '../parts/name-search.tsx';
import { Empty, ErrorNotice, Loading } from '../parts/states.tsx';
import { StatusMark, toneOf } from '../parts/status.tsx';
import { type Column, Table } from '../parts/table.tsx';
import { targetOf } from '../run/run.ts';
import { useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';
import { type History, moveAmongLinks, type PastRun, Trend, useOutcomeWords } from './history-parts.tsx';
import { type HistoryRow, useHistoryRows } from './use-history-rows.ts';

/** Up to so many runs, there is room to write each duration out. */
const FEW_RUNS = 8;

/** Runs from left to right, and units from top to bottom. */
export function HistoryGrid({ history, selected }: { history: History; selected: UnitPath }): ReactNode {
  const say = useSay();
  const times = useTimes();
  const wordsOf = useOutcomeWords();
  const { menuOn } = useOperations();
  const [{ search = '', show, before }, change] = useParameters();
  const { root, earlier, later } = history;
  const runs = history.runs.toReversed();
  const { rows: all, isLoading, error } = useHistoryRows(root, runs);
  const nameOf = (path: UnitPath): string => path.slice(root.length + 1);
  const hadTrouble = ({ results }: HistoryRow): boolean =>
    results.some(
      (each) =>
        each && (each.attempts ?? each.isLate ?? ['abnormal', 'warning'].includes(toneOf(each.status))),
    );
  const rows = all.filter(
    (row) => (!show || hadTrouble(row)) && nameOf(row.path).toLowerCase().includes(search.toLowerCase()),
  );
  const isTree = !search && !show;
  const isRoomy = runs.length <= FEW_RUNS;
  const longest = Math.max(1, ...runs.map(({ tookMs }) => tookMs ?? 0));
  const [first, last] = [runs[0], runs.at(-1)];

  const dayOf = ({ executionDate: date }: PastRun, at: number): ReactNode => {
    if (isRoomy) return times.day(date);
    return date === runs[at - 1]?.executionDate ? '·' : Number(date.slice(8));
  };
  const columnOf = (run: PastRun, at: number): Column<HistoryRow> => ({
    title: run.execId,
    width: isRoomy ? 102 : 34,
    head: (
      <Link
        className="history-run"
        href={links.run(run.execId)}
        title={wordsOf(run, run)}
        aria-label={wordsOf(run, run)}
        data-tone={toneOf(run.status)}
        {...menuOn({ execId: run.execId, path: root, status: run.status })}
      >
        <i style={{ height: (48 * (run.tookMs ?? 0)) / longest }} />
        <StatusMark tone={toneOf(run.status)} />
        {dayOf(run, at)}
      </Link>
    ),
    cell: ({ path, isJobnet, results }) => {
      const result = results[at];
      if (!result) return null;
      const tries =
        result.attempts && say({ en: `, attempt ${result.attempts}`, ja: `, ${result.attempts} 回目` });
      const words = `${leafName(path)} ${wordsOf(run, result)}${tries || ''}`;
      return (
        <Link
          className="history-cell"
          tabIndex={-1}
          href={isJobnet ? links.run(run.execId, 'map', path) : links.job(run.execId, path)}
          title={words}
          aria-label={words}
          data-attempts={result.attempts}
          {...menuOn(targetOf(run.execId, { willHold: false, skipped: false, ...result }))}
        >
          <StatusMark tone={toneOf(result.status)} />
          {isRoomy && result.tookMs !== undefined && times.duration(result.tookMs)}
        </Link>
      );
    },
  });
  const columns: Column<HistoryRow>[] = [
    {
      title: say({ en: 'Unit', ja: 'ユニット' }),
      width: 240,
      cell: ({ path, isJobnet }) => (
        <Link
          className={isJobnet ? 'strong' : undefined}
          href={links.map(path)}
          title={path}
          style={{ marginInlineStart: isTree ? (pathNames(nameOf(path)).length - 1) * 16 : 0 }}
        >
          {isTree ? leafName(path) : nameOf(path)}
        </Link>
      ),
    },
    ...runs.map(columnOf),
    {
      title: say({ en: 'Median and trend', ja: '中央値と推移' }),
      head: (
        <div className="history-total">
          <Trend outcomes={runs} />
          <span aria-hidden>{say({ en: 'Median and trend', ja: '中央値と推移' })}</span>
        </div>
      ),
      cell: ({ results }) => <Trend outcomes={results} />,
    },
  ];

  if (runs.length === 0 && !before && earlier === null) {
    return (
      <Empty
        icon={Grid3x3}
        title={say({
          en: 'The ledger has no run of this jobnet.',
          ja: 'このジョブネットの実行結果はありません。',
        })}
      >
        <Link className="button" href={links.map(root)}>
          {say({ en: 'Show its map', ja: 'マップを表示' })}
        </Link>
      </Empty>
    );
  }
  return (
    <>
      <div className="card-head">
        <Button
          icon={ChevronLeft}
          disabled={earlier === null}
          onClick={() => change({ before: String(earlier) }, 'push')}
        >
          {say({ en: 'Earlier', ja: '前へ' })}
        </Button>
        <Button
          icon={ChevronRight}
          disabled={!before}
          onClick={() => change({ before: later?.toString() }, 'push')}
        >
          {say({ en: 'Later', ja: '次へ' })}
        </Button>
        {first && last && (
          <strong>{`${times.day(first.executionDate)} – ${times.day(last.executionDate)}`}</strong>
        )}
        <NameSearch of="job" value={search} onChange={(value) => change({ search: value })} />
        <Button
          look="quiet"
          icon={TriangleAlert}
          aria-pressed={!!show}
          onClick={() => change({ show: show ? undefined : 'trouble' })}
        >
          {say({ en: 'Only trouble', ja: '問題のあったものだけ' })}
        </Button>
      </div>
      <ErrorNotice error={error} />
      {rows.length > 0 ? (
        <div
          className="history-grid"
          data-roomy={isRoomy || undefined}
          aria-busy={isLoading}
          onKeyDown={moveAmongLinks}
        >
          <Table
            label={say({ en: 'Runs by units', ja: '世代とユニットの一覧' })}
            columns={columns}
            rows={rows}
            keyOf={({ path }) => path}
            rowProps={({ path }) => ({ 'aria-current': path === selected })}
          />
        </div>
      ) : isLoading ? (
        <Loading />
      ) : (
        <Empty icon={SearchX} title={say({ en: 'No unit fits.', ja: '該当するユニットはありません。' })} />
      )}
    </>
  );
}
