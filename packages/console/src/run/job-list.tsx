import { leafName, type Message, pathNames } from '@yakan/core-model';
import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { links, useParameters } from '../frame/links.ts';
import { MenuButton } from '../operations/operation-buttons.tsx';
import { useOperations } from '../operations/use-operations.ts';
import { Button } from '../parts/button.tsx';
import { NameSearch } from '../parts/name-search.tsx';
import { Empty } from '../parts/states.tsx';
import { StatusLabel, StatusMark, type Tone, toneOf } from '../parts/status.tsx';
import { type Column, Table } from '../parts/table.tsx';
import { useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';
import { type RunTabProps, type RunUnit, targetOf } from './run.ts';
import { Took, UnitTags } from './unit-parts.tsx';

const TONES: Record<Tone, Message> = {
  abnormal: { en: 'Failed', ja: '異常' },
  held: { en: 'Held', ja: '保留' },
  running: { en: 'Running', ja: '実行中' },
  warning: { en: 'Warning', ja: '警告' },
  waiting: { en: 'Waiting', ja: '待ち' },
  'not-run': { en: 'Not run', ja: '未実行' },
  normal: { en: 'Normal', ja: '正常' },
};

export function JobList({ run: { execId, path: root, units } }: RunTabProps): ReactNode {
  const say = useSay();
  const times = useTimes();
  const { menuOn } = useOperations();
  const [{ search = '', show, unit: selected }, change] = useParameters();
  const nameOf = ({ path }: RunUnit): string => path.slice(root.length + 1);
  const inTone = (tone: string): RunUnit[] =>
    units.filter(({ status, isJobnet }) => toneOf(status) === tone && (!isJobnet || tone === 'held'));
  const wanted = search.toLowerCase();
  const rows = (show ? inTone(show) : units).filter((unit) =>
    `${nameOf(unit)}\n${unit.comment ?? ''}`.toLowerCase().includes(wanted),
  );
  const isTree = !show && !search;

  const time = (real: string | null, expected?: string): ReactNode =>
    real ? times.exact(real) : expected && <span className="soft">≈ {times.short(expected)}</span>;
  const columns: Column<RunUnit>[] = [
    {
      title: say({ en: 'Unit', ja: 'ユニット' }),
      cell: (unit) => (
        <span
          className="row"
          title={unit.path}
          style={{ paddingInlineStart: isTree ? (pathNames(nameOf(unit)).length - 1) * 20 : 0 }}
        >
          {unit.isJobnet ? (
            <Link className="clip strong" href={links.run(execId, 'map', unit.path)}>
              {isTree ? leafName(unit.path) : nameOf(unit)}
            </Link>
          ) : (
            <Link className="clip link" href={links.job(execId, unit.path)}>
              {isTree ? leafName(unit.path) : nameOf(unit)}
            </Link>
          )}
          <UnitTags unit={unit} />
        </span>
      ),
    },
    {
      title: say({ en: 'Status', ja: '状態' }),
      width: 150,
      cell: ({ status }) => <StatusLabel status={status} />,
    },
    { title: say({ en: 'Code', ja: 'コード' }), width: 60, align: 'end', cell: ({ code }) => code },
    {
      title: say({ en: 'Start', ja: '開始' }),
      width: 130,
      align: 'end',
      cell: (unit) => time(unit.startedAt, unit.expected?.startAt),
    },
    {
      title: say({ en: 'End', ja: '終了' }),
      width: 130,
      align: 'end',
      cell: (unit) => time(unit.endedAt, unit.expected?.endAt),
    },
    {
      title: say({ en: 'Time', ja: '所要時間' }),
      width: 95,
      align: 'end',
      cell: (unit) => <Took of={unit} />,
    },
    {
      title: say({ en: 'Usually', ja: '平均' }),
      width: 95,
      align: 'end',
      cell: ({ usualMs }) => usualMs !== null && <span className="soft">{times.duration(usualMs)}</span>,
    },
    {
      title: say({ en: 'Note', ja: '備考' }),
      cell: ({ waitsFor, reason, comment, status }) => {
        const why = toneOf(status) === 'not-run' && comment ? null : (waitsFor ?? reason);
        const note = why ? say(why) : (comment ?? '');
        return (
          <span className={why ? undefined : 'soft'} title={note}>
            {note}
          </span>
        );
      },
    },
    {
      title: say({ en: 'Menu', ja: 'メニュー' }),
      untitled: true,
      width: 48,
      cell: (unit) => <MenuButton target={targetOf(execId, unit)} />,
    },
  ];

  return (
    <section className="card fills job-list">
      <div className="card-head">
        {(Object.keys(TONES) as Tone[]).map((tone) => {
          const count = inTone(tone).length;
          return (
            (count > 0 || tone === show) && (
              <Button
                key={tone}
                look="quiet"
                aria-pressed={tone === show}
                onClick={() => change({ show: tone === show ? undefined : tone })}
              >
                <StatusMark tone={tone} />
                {say(TONES[tone])} {count}
              </Button>
            )
          );
        })}
        <NameSearch of="job" value={search} onChange={(value) => change({ search: value })} />
      </div>
      {rows.length === 0 ? (
        <Empty
          icon={SearchX}
          title={say(
            isTree
              ? { en: 'This jobnet holds no units.', ja: 'このジョブネットにはユニットがありません。' }
              : { en: 'No unit fits.', ja: '該当するユニットはありません。' },
          )}
        />
      ) : (
        <Table
          label={say({ en: 'Jobs', ja: 'ジョブ一覧' })}
          columns={columns}
          rows={rows}
          keyOf={({ path }) => path}
          rowProps={(unit) => ({ ...menuOn(targetOf(execId, unit)), 'aria-current': unit.path === selected })}
        />
      )}
    </section>
  );
}
