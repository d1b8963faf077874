import '../lists/lists.css';
import './calendar.css';
import type { ReactNode } from 'react';
import { Redirect, useParams } from 'wouter';
import { useCan } from '../api/session.ts';
import { links } from '../frame/links.ts';
import { Page, Tabs } from '../parts/page.tsx';
import { WhatIf } from './what-if/what-if.tsx';
import { useSay } from '../words/language.ts';
import { MonthView } from './month-view.tsx';

export default function CalendarPage(): ReactNode {
  const say = useSay();
  const { tab } = useParams();
  const mayRehearse = useCan()('rehearsal/snapshot');
  const title = say({ en: 'Calendar', ja: 'カレンダー' });
  if (tab !== undefined && tab !== 'what-if') return <Redirect replace to={links.calendar()} />;
  return (
    <Page fills title={title}>
      {mayRehearse && (
        <Tabs
          label={title}
          tabs={[
            [links.calendar(), say({ en: 'Month', ja: '月間予定' })],
            [links.whatIf(), say({ en: 'What if', ja: 'リハーサル' })],
          ]}
        />
      )}
      {tab === undefined ? <MonthView /> : <WhatIf />}
    </Page>
  );
}
