import type { ReactNode } from 'react';
import { TabbedPage } from '../lists/tabbed-page.tsx';
import { ActionResults } from './action-results.tsx';
import { ActionRules } from './action-rules.tsx';
import { EventList } from './event-list.tsx';

const EVENTS = { en: 'Events', ja: 'イベント' };

export default function EventsPage(): ReactNode {
  return (
    <TabbedPage
      title={EVENTS}
      tabs={[
        { href: '/events', words: EVENTS, needs: 'events/search', List: EventList },
        {
          href: '/events/actions',
          words: { en: 'Actions taken', ja: 'アクション結果' },
          needs: 'actions/results',
          List: ActionResults,
        },
        {
          href: '/events/rules',
          words: { en: 'Action rules', ja: 'アクション定義' },
          needs: 'actions/list',
          List: ActionRules,
        },
      ]}
    />
  );
}
