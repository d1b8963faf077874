import type { ClassicCommand } from './framework/declaration.ts';

/** Every classic command, sorted by name. The build makes a script of each, and `npm run docs` a `bin`. */
export const CLASSIC_COMMANDS = {
  ajsbackup: () => import('./commands/ajsbackup.ts'),
  ajschange: () => import('./commands/ajschange.ts'),
  ajschgjob: () => import('./commands/ajschgjob.ts'),
  ajschgnet: () => import('./commands/ajschgnet.ts'),
  ajscopy: () => import('./commands/ajscopy.ts'),
  ajsdefine: () => import('./commands/ajsdefine.ts'),
  ajsdelete: () => import('./commands/ajsdelete.ts'),
  ajsentry: () => import('./commands/ajsentry.ts'),
  ajsexport: () => import('./commands/ajsexport.ts'),
  ajsimport: () => import('./commands/ajsimport.ts'),
  ajsleave: () => import('./commands/ajsleave.ts'),
  ajsname: () => import('./commands/ajsname.ts'),
  ajsprint: () => import('./commands/ajsprint.ts'),
  ajsshow: () => import('./commands/ajsshow.ts'),
  ajsrestore: () => import('./commands/ajsrestore.ts'),
} satisfies Record<string, () => Promise<{ default: ClassicCommand }>>;
