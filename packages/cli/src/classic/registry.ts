import type { ClassicCommand } from './framework/declaration.ts';

/** Every classic command, sorted by name. The build makes a script of each, and `npm run docs` a `bin`. */
export const CLASSIC_COMMANDS = {
  ajsdefine: () => import('./commands/ajsdefine.ts'),
  ajsentry: () => import('./commands/ajsentry.ts'),
  ajsleave: () => import('./commands/ajsleave.ts'),
  ajsname: () => import('./commands/ajsname.ts'),
  ajsprint: () => import('./commands/ajsprint.ts'),
  ajsshow: () => import('./commands/ajsshow.ts'),
} satisfies Record<string, () => Promise<{ default: ClassicCommand }>>;
