import './operations.css';
import { leafName } from '@yakan/core-model';
import { CalendarDays, FolderTree, Grid3x3, Workflow } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import { useLocation } from 'wouter';
import { useCan, useSession } from '../api/session.ts';
import { links } from '../frame/links.ts';
import { Dialog } from '../parts/dialog.tsx';
import { Menu, type MenuItem, type MenuPlace } from '../parts/menu.tsx';
import { ErrorNotice } from '../parts/states.tsx';
import { useSay } from '../words/language.ts';
import type { Target } from './action.ts';
import { ACTIONS } from './actions.ts';
import { Confirmation } from './confirmation.tsx';
import { findOffers, type Offer } from './possible.ts';
import { type Operations, OperationsContext } from './use-operations.ts';

type Shown = { readonly target: Target } & (
  | { readonly kind: 'menu'; readonly place: MenuPlace; readonly offers: readonly Offer[] }
  | { readonly kind: 'confirmation'; readonly offer: Offer }
  | { readonly kind: 'failure'; readonly error: unknown }
);

/** The one operations menu and the one confirmation of the page. */
export function OperationsProvider({ children }: { children: ReactNode }): ReactNode {
  const say = useSay();
  const [, navigate] = useLocation();
  const { service } = useSession();
  const mayOperate = useCan()('console/preview');
  const [shown, setShown] = useState<Shown>();
  const [announcement, announce] = useState('');
  const operations = useMemo(() => operationsOf(service, mayOperate, setShown), [service, mayOperate]);
  const close = (): void => setShown(undefined);

  const itemsOf = (target: Target, offers: readonly Offer[]): MenuItem[] => [
    ...offers.map((offer) => ({
      words: `${say(offer.action.words)}…`,
      icon: offer.action.icon,
      danger: offer.action.danger,
      choose: () => setShown({ kind: 'confirmation', target, offer }),
    })),
    {
      words: say({ en: 'Map', ja: 'マップ' }),
      icon: Workflow,
      divided: offers.length > 0,
      choose: () =>
        navigate(target.execId ? links.run(target.execId, 'map', target.path) : links.map(target.path)),
    },
    {
      words: say({ en: 'History', ja: '実行履歴' }),
      icon: Grid3x3,
      choose: () => navigate(links.history(target.path)),
    },
    {
      words: say({ en: 'Calendar', ja: 'カレンダー' }),
      icon: CalendarDays,
      choose: () => navigate(links.calendar(target.path)),
    },
    {
      words: say({ en: 'Definition', ja: '定義' }),
      icon: FolderTree,
      choose: () => navigate(links.definitions(target.path)),
    },
  ];

  return (
    <OperationsContext value={operations}>
      {children}
      {shown?.kind === 'menu' && (
        <Menu
          title={leafName(shown.target.path)}
          place={shown.place}
          items={itemsOf(shown.target, shown.offers)}
          onClose={close}
        />
      )}
      {shown?.kind === 'confirmation' && (
        <Confirmation
          target={shown.target}
          offer={shown.offer}
          onClose={close}
          onDone={() => {
            const what = `${say(shown.offer.action.words)}: ${shown.target.path}`;
            announce(say({ en: `Accepted. ${what}`, ja: `受け付けました。${what}` }));
            close();
          }}
        />
      )}
      {shown?.kind === 'failure' && (
        <Dialog title={shown.target.path} onClose={close}>
          <ErrorNotice error={shown.error} />
        </Dialog>
      )}
      <div role="status">
        {announcement && (
          <p className="toast" onAnimationEnd={() => announce('')}>
            {announcement}
          </p>
        )}
      </div>
    </OperationsContext>
  );
}

function operationsOf(service: string, mayOperate: boolean, show: (shown: Shown) => void): Operations {
  let latest = 0;
  /** Only the last thing that was asked for is shown. */
  const showWhenKnown = (target: Target, shown: Promise<Shown>): void => {
    const serial = ++latest;
    void shown
      .catch((error: unknown): Shown => ({ kind: 'failure', target, error }))
      .then((known) => serial === latest && show(known));
  };
  const openMenu: Operations['openMenu'] = (target, place) => {
    const found = mayOperate ? findOffers(service, target) : Promise.resolve([]);
    showWhenKnown(
      target,
      found.then((offers) => ({ kind: 'menu', target, place, offers })),
    );
  };
  return {
    openMenu,
    begin(target, name) {
      // With no way open, the confirmation gives the engine's reason.
      const refused: Offer = { name, action: ACTIONS[name], ways: ACTIONS[name].ways };
      showWhenKnown(
        target,
        findOffers(service, target, name).then(([offer = refused]) => ({
          kind: 'confirmation',
          target,
          offer,
        })),
      );
    },
    menuOn: (target) => ({
      onContextMenu(event) {
        event.preventDefault();
        event.stopPropagation();
        openMenu(target, { rect: new DOMRect(event.clientX, event.clientY), opener: document.activeElement });
      },
      onKeyDown(event) {
        if (event.key !== 'ContextMenu' && !(event.key === 'F10' && event.shiftKey)) return;
        event.preventDefault();
        event.stopPropagation();
        const opener = document.activeElement ?? event.currentTarget;
        openMenu(target, { rect: opener.getBoundingClientRect(), opener });
      },
    }),
  };
}
