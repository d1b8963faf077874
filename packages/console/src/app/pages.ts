import type { Message } from '@yakan/core-model';
import {
  CalendarDays,
  FolderTree,
  Grid3x3,
  type LucideIcon,
  Moon,
  ScrollText,
  Server,
  Zap,
} from 'lucide-react';
import { type ComponentType, lazy } from 'react';
import type { OperationName } from '../api/call.ts';
import { JobPage } from '../job/job-page.tsx';
import { TonightPage } from '../tonight/tonight-page.tsx';
import { RunPage } from './run-page.tsx';

export interface PageEntry {
  /** A pattern of wouter's. */
  readonly route: string;
  readonly Page: ComponentType;
  /** Its place in the navigation, for users who may call the operation. */
  readonly nav?: {
    readonly href: string;
    readonly words: Message;
    readonly icon: LucideIcon;
    readonly needs: OperationName;
  };
}

/** The way from a failure to its rerun comes with the first load. The other pages are fetched when opened. */
export const PAGES: readonly PageEntry[] = [
  {
    route: '/',
    Page: TonightPage,
    nav: { href: '/', words: { en: 'Tonight', ja: '今夜' }, icon: Moon, needs: 'runs/show' },
  },
  { route: '/runs/:execId/job', Page: JobPage },
  { route: '/runs/:execId/:tab?', Page: RunPage },
  { route: '/map', Page: lazy(() => import('../map/map-page.tsx')) },
  {
    route: '/history',
    Page: lazy(() => import('../history/history-page.tsx')),
    nav: { href: '/history', words: { en: 'History', ja: '実行履歴' }, icon: Grid3x3, needs: 'runs/show' },
  },
  {
    route: '/calendar/:tab?',
    Page: lazy(() => import('../calendar/calendar-page.tsx')),
    nav: {
      href: '/calendar',
      words: { en: 'Calendar', ja: 'カレンダー' },
      icon: CalendarDays,
      needs: 'calendars/list',
    },
  },
  {
    route: '/definitions/:tab?',
    Page: lazy(() => import('../definitions/definitions-page.tsx')),
    nav: {
      href: '/definitions',
      words: { en: 'Definitions', ja: '定義' },
      icon: FolderTree,
      needs: 'units/list',
    },
  },
  {
    route: '/events/:tab?',
    Page: lazy(() => import('../events/events-page.tsx')),
    nav: { href: '/events', words: { en: 'Events', ja: 'イベント' }, icon: Zap, needs: 'events/search' },
  },
  {
    route: '/agents/:tab?',
    Page: lazy(() => import('../agents/agents-page.tsx')),
    nav: { href: '/agents', words: { en: 'Agents', ja: 'エージェント' }, icon: Server, needs: 'agents/list' },
  },
  {
    route: '/audit',
    Page: lazy(() => import('../audit/audit-page.tsx')),
    nav: { href: '/audit', words: { en: 'Audit', ja: '監査ログ' }, icon: ScrollText, needs: 'history/audit' },
  },
];
