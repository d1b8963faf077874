import { runCommand } from './framework/run-command.ts';
import { CLASSIC_COMMANDS } from './registry.ts';

/** What the script of each classic command calls. */
export async function main(name: keyof typeof CLASSIC_COMMANDS): Promise<void> {
  await runCommand((await CLASSIC_COMMANDS[name]()).default, process.argv.slice(2));
}
