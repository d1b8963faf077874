import './lists.css';
import { ChevronRight, SearchX, X } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { useParameters } from '../frame/links.ts';
import { Button } from '../parts/button.tsx';
import { Answer, Empty } from '../parts/states.tsx';
import { type Column, Table } from '../parts/table.tsx';
import { useSay } from '../words/language.ts';
import type { Pages } from './use-pages.ts';

interface PagedListProps<Row> {
  readonly label: string;
  readonly pages: Pages<Row>;
  readonly filters: { readonly fields: ReactNode; readonly isFiltered: boolean };
  readonly columns: readonly Column<Row>[];
  readonly keyOf: (row: Row) => string | number;
  readonly titleOf: (row: Row) => string;
  readonly details: (row: Row) => ReactNode;
  /** What an empty list says when nothing is filtered, and how it comes to have rows. */
  readonly empty: readonly [title: string, hint?: string];
}

/** Filters above a table, and beside it the row that the URL names. */
export function PagedList<Row>(props: PagedListProps<Row>): ReactNode {
  const { label, pages, filters, columns, keyOf, titleOf, details, empty } = props;
  const say = useSay();
  const [{ row: chosenKey }, change] = useParameters();
  const list = useRef<HTMLDivElement>(null);
  const isChosen = (row: Row): boolean => String(keyOf(row)) === chosenKey;
  const chosen = pages.data?.find(isChosen);
  const close = (): void => {
    list.current?.querySelector<HTMLElement>('[aria-expanded=true]')?.focus();
    change({ row: undefined });
  };
  const opener: Column<Row> = {
    title: say({ en: 'Details', ja: '詳細' }),
    untitled: true,
    width: 48,
    // The row takes its click.
    cell: (row) => (
      <Button
        look="quiet"
        icon={ChevronRight}
        label={say({ en: `Details of ${titleOf(row)}`, ja: `${titleOf(row)} の詳細` })}
        aria-expanded={isChosen(row)}
      />
    ),
  };
  return (
    <>
      {filters.fields}
      <div
        className="beside"
        onKeyDown={({ key }) =>
          key === 'Escape' && !list.current?.parentElement?.querySelector('dialog') && close()
        }
      >
        <div ref={list} className="card fills choosable">
          <Answer of={pages}>
            {(rows) => (
              <>
                {rows.length > 0 && (
                  <Table
                    label={label}
                    columns={[...columns, opener]}
                    rows={rows}
                    keyOf={keyOf}
                    rowProps={(row) => ({
                      'aria-current': isChosen(row),
                      onClick: () => change({ row: isChosen(row) ? undefined : String(keyOf(row)) }),
                    })}
                  />
                )}
                {rows.length === 0 &&
                  (filters.isFiltered || pages.hasNextPage ? (
                    <Empty
                      icon={SearchX}
                      title={say(
                        pages.hasNextPage
                          ? { en: 'Nothing matches so far.', ja: 'ここまでに該当するものはありません。' }
                          : { en: 'Nothing matches.', ja: '該当するものはありません。' },
                      )}
                    />
                  ) : (
                    <Empty title={empty[0]}>{empty[1]}</Empty>
                  ))}
                <More of={pages} />
              </>
            )}
          </Answer>
        </div>
        {chosen !== undefined && (
          <aside key={chosenKey} className="card side" aria-label={titleOf(chosen)}>
            <div className="card-head">
              <h2 className="clip">{titleOf(chosen)}</h2>
              <Button look="quiet" icon={X} label={say({ en: 'Close', ja: '閉じる' })} onClick={close} />
            </div>
            <div
              className="card-body stack side-body"
              role="group"
              aria-label={say({ en: 'Details', ja: '詳細' })}
              tabIndex={0}
            >
              {details(chosen)}
            </div>
          </aside>
        )}
      </div>
    </>
  );
}

export function More<Row>({ of: pages }: { of: Pages<Row> }): ReactNode {
  const say = useSay();
  if (!pages.hasNextPage) return null;
  return (
    <div className="read-on">
      <Button
        look="quiet"
        aria-disabled={pages.isFetchingNextPage}
        onClick={() => void pages.fetchNextPage()}
      >
        {say({ en: 'Show more', ja: 'さらに表示' })}
      </Button>
    </div>
  );
}
