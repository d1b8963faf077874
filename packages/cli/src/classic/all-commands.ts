import type { ClassicCommand } from '../arguments/declaration.ts';
import { CLASSIC_COMMANDS } from './registry.ts';

export async function loadClassicCommands(): Promise<ClassicCommand[]> {
  const commands: ClassicCommand[] = [];
  // In turn, since jest cannot link modules that share an import at the same time.
  for (const load of Object.values(CLASSIC_COMMANDS)) commands.push((await load()).default);
  return commands;
}
