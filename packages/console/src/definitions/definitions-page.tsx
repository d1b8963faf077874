import type { ReactNode } from 'react';
import { Page } from '../parts/page.tsx';
import { useSay } from '../words/language.ts';

export default function DefinitionsPage(): ReactNode {
  const say = useSay();
  return <Page title={say({ en: 'Definitions', ja: '定義' })} />;
}
