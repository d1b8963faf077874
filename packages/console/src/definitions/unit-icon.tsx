import { type UnitFamily, unitType } from '@yakan/core-model';
import { Folder, GitFork, Link2, type LucideIcon, Send, SquareTerminal, Workflow, Zap } from 'lucide-react';
import type { ReactNode } from 'react';

const ICONS: Record<UnitFamily, LucideIcon> = {
  group: Folder,
  jobnet: Workflow,
  link: Link2,
  'standard-job': SquareTerminal,
  'flow-job': GitFork,
  'event-job': Zap,
  'action-job': Send,
};

export function UnitIcon({ type }: { type: string }): ReactNode {
  const Icon = ICONS[unitType(type)?.family ?? 'standard-job'];
  return <Icon aria-hidden className="soft" />;
}
