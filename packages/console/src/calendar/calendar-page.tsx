import type { ReactNode } from 'react';
import { Page } from '../parts/page.tsx';
import { useSay } from '../words/language.ts';

export default function CalendarPage(): ReactNode {
  const say = useSay();
  return <Page title={say({ en: 'Calendar', ja: 'カレンダー' })} />;
}
