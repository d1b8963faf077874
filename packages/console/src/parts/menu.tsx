import { Menu as Base } from '@base-ui/react/menu';
import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

export interface MenuItem {
  readonly words: string;
  readonly icon?: LucideIcon;
  readonly danger?: boolean;
  /** A line above it. */
  readonly divided?: boolean;
  readonly choose: () => void;
}

/** Where a menu opens, and what has the focus again when it closes. */
export interface MenuPlace {
  readonly rect: DOMRect;
  readonly opener: Element | null;
}

interface MenuProps {
  readonly title: string;
  readonly place: MenuPlace;
  readonly items: readonly MenuItem[];
  readonly onClose: () => void;
}

/** Open for as long as it is rendered. It has no trigger of its own, so thousands of rows can share one. */
export function Menu({ title, place, items, onClose }: MenuProps): ReactNode {
  const close = (): void => {
    if (place.opener instanceof HTMLElement || place.opener instanceof SVGElement) place.opener.focus();
    onClose();
  };
  return (
    <Base.Root open onOpenChange={close}>
      <Base.Portal>
        <Base.Positioner
          className="menu-place"
          anchor={{ getBoundingClientRect: () => place.rect }}
          align="start"
          sideOffset={4}
        >
          <Base.Popup className="menu" aria-label={title} finalFocus={false}>
            <div className="menu-title clip" aria-hidden>
              {title}
            </div>
            {items.map(({ words, icon: Icon, danger, divided, choose }) => (
              <Base.Item
                key={words}
                className="menu-item"
                data-danger={danger || undefined}
                data-divided={divided || undefined}
                closeOnClick={false}
                onClick={() => {
                  close();
                  choose();
                }}
              >
                {Icon && <Icon aria-hidden />}
                {words}
              </Base.Item>
            ))}
          </Base.Popup>
        </Base.Positioner>
      </Base.Portal>
    </Base.Root>
  );
}
