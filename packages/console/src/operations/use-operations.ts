import { createContext, type DOMAttributes, use } from 'react';
import type { MenuPlace } from '../parts/menu.tsx';
import type { Target } from './action.ts';
import type { ActionName } from './actions.ts';

export interface Operations {
  /** Opens the menu of what the user may do to the target now. */
  readonly openMenu: (target: Target, place: MenuPlace) => void;
  /** Goes straight to one action's confirmation. */
  readonly begin: (target: Target, action: ActionName) => void;
  /** To spread on a row or a node: right-click, the menu key and Shift+F10 open its menu. */
  readonly menuOn: (target: Target) => Pick<DOMAttributes<Element>, 'onContextMenu' | 'onKeyDown'>;
}

export const OperationsContext = createContext<Operations | undefined>(undefined);

/** The same object for as long as the page lives, so it may be passed to memoized nodes. */
export function useOperations(): Operations {
  const operations = use(OperationsContext);
  if (!operations) throw new Error('There is no OperationsProvider around this component.');
  return operations;
}
