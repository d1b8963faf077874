import type { Message } from '@yakan/core-model';
import type { ComponentType, ReactNode } from 'react';
import { Redirect, useLocation } from 'wouter';
import type { OperationName } from '../api/call.ts';
import { useCan } from '../api/session.ts';
import { Page, Tabs } from '../parts/page.tsx';
import { useSay } from '../words/language.ts';

export interface ListTab {
  readonly href: string;
  readonly words: Message;
  readonly needs: OperationName;
  readonly List: ComponentType;
}

/** A page of several lists, of which the user is offered those that they may read. */
export function TabbedPage({
  title,
  tabs,
}: {
  title: Message;
  tabs: readonly [ListTab, ...ListTab[]];
}): ReactNode {
  const say = useSay();
  const can = useCan();
  const [location] = useLocation();
  const offered = tabs.filter(({ needs }) => can(needs));
  const shown = tabs.find(({ href }) => href === location);
  if (!shown) return <Redirect replace to={tabs[0].href} />;
  return (
    <Page fills title={say(title)}>
      {offered.length > 1 && (
        <Tabs label={say(title)} tabs={offered.map(({ href, words }) => [href, say(words)])} />
      )}
      <shown.List />
    </Page>
  );
}
