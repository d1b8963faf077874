import { join } from 'node:path';
import type { Message } from '@yakan/core-model';
import type { Home } from './home.ts';

/** In the order in which they start. */
export const ROLES = ['database', 'manager', 'agent'] as const;
export type Role = (typeof ROLES)[number];

/** The roles that are processes of Yakan itself. Each holds the lock of its name while it runs. */
export type HostedRole = Exclude<Role, 'database'>;

/** What a manager does about the runs that were under way when the last one stopped. */
export type StartMode = 'hot' | 'warm' | 'cold' | 'disaster';

/** Held by whoever is starting or stopping processes. */
export const CONTROL_LOCK = 'control';
export const SERVE_LOCK = 'serve';

export const ROLE_NAMES: Readonly<Record<Role, Message>> = {
  database: { en: 'database', ja: 'データベース' },
  manager: { en: 'manager', ja: 'マネージャー' },
  agent: { en: 'agent', ja: 'エージェント' },
};

/** Holds `embedded` or `external`: what the running manager uses, whatever the environment of a later command says. */
export function databaseKindFile(home: Home): string {
  return join(home.runDir, 'database-kind');
}
