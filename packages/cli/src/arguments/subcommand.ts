import type { Message } from '@yakan/core-model';
import type { Command } from 'commander';

/**
 * A subcommand of `yakan`. Every declaration is loaded on every start, so its file imports nothing heavy:
 * the action loads the work with `await import(...)`.
 */
export interface Subcommand {
  readonly name: string;
  readonly summary: Message;
  /** Left out of the help, the reference and completion: an entry point for Yakan's own processes. */
  readonly hidden?: boolean;
  /** The exit code for a thrown error or a wrong command line. Without it they are 1 and 2. */
  readonly failureExitCode?: number;
  /** Adds arguments, options and the action. The action throws to fail, or sets `process.exitCode`. */
  declare(command: Command): void;
}
