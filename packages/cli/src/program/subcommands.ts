import type { Subcommand } from './subcommand.ts';

/** In the order of the help. */
export const SUBCOMMANDS: readonly Subcommand[] = [];
