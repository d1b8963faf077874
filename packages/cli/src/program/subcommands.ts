import { completeCommand, completionCommand } from '../completion/completion-command.ts';
import { checkCommand } from '../definitions/check-command.ts';
import { linkCommand } from '../link/link-command.ts';
import type { Subcommand } from './subcommand.ts';

/** In the order of the help. */
export const SUBCOMMANDS: readonly Subcommand[] = [
  checkCommand,
  linkCommand,
  completionCommand,
  completeCommand,
];
