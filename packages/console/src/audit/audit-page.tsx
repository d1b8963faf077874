import type { ReactNode } from 'react';
import { Page } from '../parts/page.tsx';
import { useSay } from '../words/language.ts';

export default function AuditPage(): ReactNode {
  const say = useSay();
  return <Page title={say({ en: 'Audit', ja: '監査ログ' })} />;
}
