import type { ClassicCommand } from './framework/declaration.ts';
import { CLASSIC_COMMANDS } from './registry.ts';

export async function loadClassicCommands(): Promise<ClassicCommand[]> {
  return Promise.all(Object.values(CLASSIC_COMMANDS).map(async (load) => (await load()).default));
}
