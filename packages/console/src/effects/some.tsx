import './effects.css';
import { type ReactNode, useState } from 'react';
import { Button } from '../parts/button.tsx';
import { useSay } from '../words/language.ts';

const AT_ONCE = 50;

/** A list that may have thousands of items, of which the user asks for more. Nothing if it has none. */
export function Some<Item>({
  of: items,
  children,
}: {
  of: readonly Item[];
  children: (item: Item) => ReactNode;
}): ReactNode {
  const say = useSay();
  const [shown, setShown] = useState(AT_ONCE);
  const left = items.length - shown;
  if (items.length === 0) return null;
  return (
    <ul className="some">
      {items.slice(0, shown).map(children)}
      {left > 0 && (
        <li>
          <Button look="quiet" onClick={() => setShown(shown * 4)}>
            {say({ en: `Show more (${left} left)`, ja: `さらに表示（残り ${left} 件）` })}
          </Button>
        </li>
      )}
    </ul>
  );
}
