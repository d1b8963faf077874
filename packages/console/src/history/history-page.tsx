import type { ReactNode } from 'react';
import { Page } from '../parts/page.tsx';
import { useSay } from '../words/language.ts';

export default function HistoryPage(): ReactNode {
  const say = useSay();
  return <Page title={say({ en: 'History', ja: '実行履歴' })} />;
}
