/** What the agent and a deputy say to each other. */
import type { FileFacts, Files } from './files.ts';

/** The IDs that a process takes to become an OS user. */
export interface Identity {
  readonly uid: number;
  readonly gid: number;
  readonly groups: readonly number[];
}

/** `Files`, with open files known by number. */
export interface DeputyCalls extends Omit<Files, 'open'> {
  open(path: string): Promise<number>;
  statOpen(file: number): Promise<FileFacts>;
  realpathOpen(file: number): Promise<string>;
  read(file: number, position: number, length: number): Promise<Buffer>;
  close(file: number): Promise<void>;
}

export interface DeputyRequest {
  readonly id: number;
  readonly call: keyof DeputyCalls;
  readonly parameters: readonly unknown[];
}

export interface DeputyReply {
  readonly id: number;
  readonly value?: unknown;
  readonly error?: { readonly code?: string; readonly message: string };
}
