import { isWithin, leafName, parentPath, pathNames, ROOT_PATH, type UnitPath } from '@yakan/core-model';
import { ChevronRight, Clock } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import type { Response } from '../api/call.ts';
import { useSession } from '../api/session.ts';
import { usePages } from '../lists/use-pages.ts';
import { useOperations } from '../operations/use-operations.ts';
import { ErrorNotice } from '../parts/states.tsx';
import { useSay } from '../words/language.ts';
import { UnitIcon } from './unit-icon.tsx';

type Child = Response<'console/children'>['units'][number];

interface TreeProps {
  readonly chosen: UnitPath;
  readonly onChoose: (path: UnitPath) => void;
}

const ROOT: Child = { path: ROOT_PATH, type: 'g', hasChildren: true, registered: false };

/** A unit's children are asked for when it is opened, a page at a time, so the size of the whole does not matter. */
export function UnitTree(props: TreeProps): ReactNode {
  const say = useSay();
  return (
    <div
      className="side-body unit-list"
      role="tree"
      aria-label={say({ en: 'Units', ja: 'ユニット' })}
      onKeyDown={moveFocus}
    >
      <Branch unit={ROOT} {...props} />
    </div>
  );
}

/** The items are siblings in the page, each with its level. */
function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const items = [...event.currentTarget.querySelectorAll<HTMLElement>('[role=treeitem]')];
  const at = items.findIndex((item) => item === event.target);
  const parent = parentPath(items[at]?.dataset['path'] ?? ROOT_PATH);
  const targets: Partial<Record<string, HTMLElement>> = {
    ArrowDown: items[at + 1],
    ArrowRight: items[at]?.ariaExpanded === 'true' ? items[at + 1] : undefined,
    ArrowUp: items[at - 1],
    ArrowLeft: items.find(({ dataset }) => dataset['path'] === parent),
    Home: items[0],
    End: items.at(-1),
  };
  const target = targets[event.key];
  if (!target || event.defaultPrevented || event.altKey) return;
  event.preventDefault();
  target.focus();
}

function Branch({
  unit: { path, type, hasChildren, registered },
  chosen,
  onChoose,
}: TreeProps & { unit: Child }): ReactNode {
  const say = useSay();
  const { service } = useSession();
  const menu = useOperations().menuOn({ path });
  const isChosen = path === chosen;
  const leadsToChosen = isWithin(chosen, path);
  const [isOpen, setOpen] = useState(leadsToChosen);
  const item = useRef<HTMLDivElement>(null);
  const [seen, setSeen] = useState(chosen);
  if (seen !== chosen) {
    setSeen(chosen);
    if (leadsToChosen) setOpen(true);
  }
  useEffect(() => {
    if (isChosen) item.current?.scrollIntoView({ block: 'nearest' });
  }, [isChosen]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const turns = hasChildren && event.key === (isOpen ? 'ArrowLeft' : 'ArrowRight');
    if (turns) setOpen(!isOpen);
    else if (event.key === 'Enter' || event.key === ' ') onChoose(path);
    else return menu.onKeyDown?.(event);
    event.preventDefault();
  };
  const depth = pathNames(path).length;
  return (
    <>
      <div
        ref={item}
        role="treeitem"
        data-path={path}
        aria-level={depth + 1}
        aria-selected={isChosen}
        aria-expanded={hasChildren ? isOpen : undefined}
        // The chosen unit may be hidden or gone, and the top never is.
        tabIndex={isChosen || depth === 0 ? 0 : -1}
        style={indent(depth)}
        onClick={() => onChoose(path)}
        onKeyDown={onKeyDown}
        onContextMenu={menu.onContextMenu}
      >
        <span
          className="twist"
          onClick={(event) => {
            if (hasChildren) event.stopPropagation();
            setOpen(!isOpen);
          }}
        >
          {hasChildren && <ChevronRight aria-hidden />}
        </span>
        <UnitIcon type={type} />
        <span className="clip">{depth === 0 ? service : leafName(path)}</span>
        {registered && (
          <Clock className="push soft" role="img" aria-label={say({ en: 'registered', ja: '実行登録中' })} />
        )}
      </div>
      {hasChildren && isOpen && <Children parent={path} chosen={chosen} onChoose={onChoose} />}
    </>
  );
}

function Children({ parent, ...tree }: TreeProps & { parent: UnitPath }): ReactNode {
  const say = useSay();
  const { service } = useSession();
  const pages = usePages('console/children', { service, unit: parent }, ({ units }) => units, {
    follows: 'definitions',
    everyMs: 30_000,
  });
  const depth = pathNames(parent).length + 1;
  const readOn = (): void => void pages.fetchNextPage();
  const line = {
    role: 'treeitem',
    'aria-level': depth + 1,
    'aria-selected': false,
    tabIndex: -1,
    style: indent(depth + 1),
  };
  return (
    <>
      {pages.data?.map((unit) => (
        <Branch key={unit.path} unit={unit} {...tree} />
      ))}
      {pages.isPending && (
        <div {...line} className="soft">
          {say({ en: 'Loading…', ja: '読み込み中…' })}
        </div>
      )}
      {pages.isLoadingError && (
        <div {...line}>
          <ErrorNotice error={pages.error} />
        </div>
      )}
      {pages.hasNextPage && (
        <div {...line} className="link" onClick={readOn} onKeyDown={({ key }) => key === 'Enter' && readOn()}>
          {say({ en: 'Show more', ja: 'さらに表示' })}
        </div>
      )}
    </>
  );
}

function indent(depth: number): { paddingInlineStart: number } {
  return { paddingInlineStart: depth * 14 };
}
