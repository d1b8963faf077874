/** On whose behalf a task is done. The agent maps it to an OS user. */
export interface Jp1User {
  /** After `eu`. */
  readonly name: string;
  /** The manager's host: a mapping's "server host". */
  readonly host: string;
  /** The run was registered with the token of the manager's home. */
  readonly isServiceOwner: boolean;
}
