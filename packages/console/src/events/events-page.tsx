import type { ReactNode } from 'react';
import { Page } from '../parts/page.tsx';
import { useSay } from '../words/language.ts';

export default function EventsPage(): ReactNode {
  const say = useSay();
  return <Page title={say({ en: 'Events', ja: 'イベント' })} />;
}
