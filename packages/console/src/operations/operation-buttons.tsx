import { useQuery } from '@tanstack/react-query';
import { leafName } from '@yakan/core-model';
import { Ellipsis } from 'lucide-react';
import type { ReactNode } from 'react';
import { useCan, useSession } from '../api/session.ts';
import { Button } from '../parts/button.tsx';
import { toneOf } from '../parts/status.tsx';
import { useSay } from '../words/language.ts';
import type { Target } from './action.ts';
import { type ActionName, ACTIONS } from './actions.ts';
import { findOffers } from './possible.ts';
import { useOperations } from './use-operations.ts';

/** Opens the operations menu. It asks the manager nothing until it is pressed, so every row can have one. */
export function MenuButton({
  target,
  look = 'quiet',
}: {
  target: Target;
  look?: 'plain' | 'quiet';
}): ReactNode {
  const say = useSay();
  const { openMenu } = useOperations();
  const name = leafName(target.path);
  return (
    <Button
      look={look}
      icon={Ellipsis}
      label={say({ en: `Menu of ${name}`, ja: `${name} のメニュー` })}
      aria-haspopup="menu"
      onClick={({ currentTarget: opener }) =>
        openMenu(target, { rect: opener.getBoundingClientRect(), opener })
      }
    />
  );
}

/** One action, if the user could take it now. */
export function ActionButton(props: {
  target: Target;
  action: ActionName;
  look?: 'plain' | 'primary';
}): ReactNode {
  const {
    target: { path, execId, status, willHold, skipped },
    action,
    look,
  } = props;
  const target = { path, execId, status, willHold, skipped };
  const say = useSay();
  const { service } = useSession();
  const { begin } = useOperations();
  const { data: offers } = useQuery({
    queryKey: ['offers', service, action, target],
    queryFn: () => findOffers(service, target, action),
    enabled: useCan()('console/preview') && ACTIONS[action].fits(target),
    // The target's status is in the key. The confirmation asks again in any case.
    meta: { follows: 'definitions' },
  });
  if (!offers?.length) return null;
  const { words, icon } = ACTIONS[action];
  return (
    <Button look={look} icon={icon} aria-haspopup="dialog" onClick={() => begin(target, action)}>
      {say(words)}
    </Button>
  );
}

/** What a page's heading offers for its unit: the action that its status calls for, and the menu. */
export function OperationButtons({ target, children }: { target: Target; children?: ReactNode }): ReactNode {
  const tone = target.status && toneOf(target.status);
  return (
    <div className="row push">
      {children}
      {tone === 'held' && <ActionButton target={target} action="release" look="primary" />}
      {(tone === 'abnormal' || tone === 'warning') && (
        <ActionButton target={target} action="rerun" look={tone === 'abnormal' ? 'primary' : 'plain'} />
      )}
      {tone === 'abnormal' && <ActionButton target={target} action="goOn" />}
      {target.execId === undefined && <ActionButton target={target} action="register" />}
      <MenuButton target={target} look="plain" />
    </div>
  );
}
