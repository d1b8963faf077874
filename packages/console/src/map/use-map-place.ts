import type { UnitPath } from '@yakan/core-model';
import { useEffect, useEffectEvent, useState } from 'react';
import { useParameters } from '../frame/links.ts';

/** Browsers refuse to change the URL as often as a held arrow key changes the selection. */
const SETTLE_MS = 200;
/** No unit's name has a comma. */
const SEPARATOR = ',';

interface Selection {
  readonly in: UnitPath;
  readonly unit: UnitPath | undefined;
}

/** What the URL says of a map. */
export interface MapPlace {
  /** The jobnet that is shown, or a job in it. */
  readonly shown: UnitPath | undefined;
  readonly selected: UnitPath | undefined;
  readonly open: 'all' | UnitPath[];
  readonly automatic: boolean;
  readonly select: (within: UnitPath, unit: UnitPath | undefined) => void;
  /** Makes an entry in the browser's history. */
  readonly go: (jobnet: UnitPath, unit?: UnitPath) => void;
  readonly arrange: (how: Partial<Pick<MapPlace, 'open' | 'automatic'>>, selection?: Selection) => void;
}

export function useMapPlace(): MapPlace {
  const [{ in: within, unit, open = '', layout }, change] = useParameters();
  const [recent, setRecent] = useState<Selection>();
  const write = (changed: Parameters<typeof change>[0], history?: 'push'): void => {
    change(changed, history);
    setRecent(undefined);
  };
  const settle = useEffectEvent(() => write({ ...recent }));
  useEffect(() => {
    const timer = recent && setTimeout(() => settle(), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [recent]);
  return {
    shown: within ?? unit,
    selected: recent ? recent.unit : unit,
    open: open === 'all' ? open : open.split(SEPARATOR).filter(Boolean),
    automatic: layout === 'auto',
    select: (jobnet, selected) => setRecent({ in: jobnet, unit: selected }),
    go: (jobnet, selected) => write({ in: jobnet, unit: selected }, 'push'),
    arrange: ({ open: opened, automatic }, selection = recent) =>
      write({
        ...selection,
        ...(opened && { open: [opened].flat().join(SEPARATOR) }),
        ...(automatic !== undefined && { layout: automatic ? 'auto' : undefined }),
      }),
  };
}
